import { generateKeyPair, type JsonWebKey, randomUUID } from 'node:crypto';
import { promisify } from 'node:util';
import { type Clock, MINUTE_MS } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { type Keys, seal, unseal } from '../../base/secrets.js';
import type { OidcKeysTable } from '../../storage/app-tables.js';
import type { Database, Queryable } from '../../storage/database.js';
import { holdSecret } from '../../storage/master-secret.js';
import type { Audit } from '../core/audit/audit.js';
import { lockDirectory } from '../core/people/directory.js';
import type { Actor } from '../core/people/people.js';

/** For a token signed just as its key was replaced, and for clients whose clocks are behind. */
const MARGIN_MS = 5 * MINUTE_MS;

export type SigningKey = JsonWebKey & { kid: string };

interface Dependencies {
  db: Database;
  clock: Clock;
  config: Config;
  keys: Keys;
  audit: Audit;
}

/** The RS256 keys. Nothing is cached, so a key made by a command signs the server's very next token. */
export function createSigningKeys({ db, clock, config, keys, audit }: Dependencies) {
  const open = ({ id, sealed }: OidcKeysTable): SigningKey => ({
    ...JSON.parse(unseal(keys.openId, sealed, id)),
    kid: id,
    alg: 'RS256',
    use: 'sig',
  });

  async function generate(): Promise<OidcKeysTable> {
    const { privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength: 2048 });
    const id = randomUUID();
    const sealed = seal(keys.openId, JSON.stringify(privateKey.export({ format: 'jwk' })), id);
    return { id, sealed, created_at: clock(), published_until: null };
  }

  const read = (from: Queryable): Promise<OidcKeysTable[]> =>
    from.sql
      .selectFrom('oidc_keys')
      .selectAll()
      .orderBy('published_until', (order) => order.desc().nullsFirst())
      .orderBy('id')
      .execute();

  /** The key that signs comes first. It is made at first use, by whichever process gets there first. */
  async function stored(): Promise<[OidcKeysTable, ...OidcKeysTable[]]> {
    const [newest, ...older] = await read(db);
    if (newest) return [newest, ...older];
    const first = await generate();
    await db.transaction(async (tx) => {
      await lockDirectory(tx);
      await holdSecret(tx, db, keys);
      if ((await read(tx)).length === 0) await tx.sql.insertInto('oidc_keys').values(first).execute();
    });
    return stored();
  }

  /** With `isLeaked`, the earlier keys are withdrawn at once, and with them whatever they signed. */
  async function rotate(actor: Actor, isLeaked = false): Promise<string> {
    const next = await generate();
    await db.transaction(async (tx) => {
      await lockDirectory(tx);
      await holdSecret(tx, db, keys);
      if (isLeaked) await tx.sql.deleteFrom('oidc_keys').execute();
      await tx.sql
        .updateTable('oidc_keys')
        .set({ published_until: clock() + config.openId.tokenMs + MARGIN_MS })
        .where('published_until', 'is', null)
        .execute();
      await tx.sql.insertInto('oidc_keys').values(next).execute();
      await audit.record(tx, { event: 'client.key_rotated', actor, detail: { kid: next.id, isLeaked } });
    });
    return next.id;
  }

  return {
    rotate,
    current: async (): Promise<SigningKey> => open((await stored())[0]),
    /** A key that is no longer published stays here for a while, to check an old `id_token_hint`. */
    all: async (): Promise<SigningKey[]> => (await stored()).map(open),
    /** The ids of `all`, in its order. No key is decrypted. */
    kids: async (): Promise<string[]> => (await stored()).map(({ id }) => id),
    published: async (): Promise<JsonWebKey[]> =>
      (await stored())
        .filter(({ published_until }) => published_until === null || published_until > clock())
        .map(open)
        .map(({ kty, n, e, kid, alg, use }) => ({ kty, n, e, kid, alg, use })),
  };
}

export type SigningKeys = ReturnType<typeof createSigningKeys>;
