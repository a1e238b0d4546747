import type { Clock } from '../../base/clock.js';
import { originOf } from '../../base/config/origin.js';
import type { Config } from '../../base/config/schema.js';
import { locksOf, STORABLE } from '../../base/config/storable.js';
import { rootMessage } from '../../base/errors.js';
import type { Logger } from '../../base/logger.js';
import type { Keys } from '../../base/secrets.js';
import { withStoredTerms } from '../../mail/stored-terms.js';
import { openTransport } from '../../mail/transport.js';
import type { Transport } from '../../mail/types.js';
import type { Database } from '../../storage/database.js';
import { readRevision, readStored, type Stored } from './queries.js';
import { describeProblem, type Resolved, resolve } from './resolve.js';

interface Dependencies {
  db: Database;
  keys: Keys;
  clock: Clock;
  log: Logger;
  /** From variables, the file or code. */
  given: Config;
  givenTransport: Transport | null;
}

export interface InForce extends Resolved {
  transport: Transport | null;
}

/** The keys of Config under which something can be stored. */
const GROUPS = [...new Set([...STORABLE.values()].map(({ path }) => path[0] as keyof Config))];

/**
 * Keeps one process's settings in step with the database. `config` is the object that every service holds, and is
 * changed in place, all at once. So no request, and no session check, reads the table.
 */
export async function openLiveSettings({ db, keys, clock, log, given, givenTransport }: Dependencies) {
  const locks = locksOf(
    originOf(given).sources,
    givenTransport !== null && !(given.mail.smtpUrl ?? given.mail.resendApiKey),
  );
  const config = { ...given };
  const listeners: (() => void)[] = [];
  let inForce: InForce = { ...resolve(given, locks, new Map()), transport: givenTransport };
  let revision = '';
  let refreshing = Promise.resolve();

  /** What would be in force with these stored values. */
  async function under(stored: Stored): Promise<InForce> {
    const resolved = resolve(given, locks, stored);
    try {
      const transport = givenTransport ?? (await openTransport(resolved.config, clock));
      return {
        ...resolved,
        transport: transport && withStoredTerms(transport, { ...resolved, sources: locks }),
      };
    } catch (error) {
      resolved.problems.set('mail.smtpUrl', rootMessage(error));
      return { ...resolved, transport: null };
    }
  }

  async function load(): Promise<void> {
    // The revision is read first: a write between the two reads then causes one more load, and is not missed.
    const latest = await readRevision(db);
    if (latest === revision) return;
    inForce = await under(await readStored(db, keys));
    Object.assign(config, Object.fromEntries(GROUPS.map((group) => [group, inForce.config[group]])));
    revision = latest;
    for (const problem of inForce.problems) log.warn({}, describeProblem(problem));
    for (const listener of listeners) listener();
  }

  await load();
  return {
    config,
    given,
    locks,
    under,
    inForce: (): InForce => inForce,
    /** Loads take turns, so that an older one cannot finish last. */
    refresh: (): Promise<void> => (refreshing = refreshing.then(load, load)),
    onChange: (listener: () => void): void => void listeners.push(listener),
  };
}

export type LiveSettings = Awaited<ReturnType<typeof openLiveSettings>>;
