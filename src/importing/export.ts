import type { Audit } from '../auth/core/audit/audit.js';
import { readClaimsOfEach } from '../auth/core/claims/queries.js';
import { listGroups } from '../auth/core/groups/queries.js';
import { fromDataColumn } from '../auth/core/people/account-data.js';
import { groupNames, splitNames } from '../auth/core/people/account-queries.js';
import type { Actor } from '../auth/core/people/people.js';
import { listSpaces } from '../auth/spaces/space-queries.js';
import { everyPage } from '../base/paging.js';
import type { Database } from '../storage/database.js';
import { EXPORT_VERSION } from './formats/json.js';

const PAGE_SIZE = 1000;

/** Pages by id, so that a row which is added or removed meanwhile shifts no other. */
async function* byId<Row extends { id: string }>(
  readAfter: (id: string) => Promise<Row[]>,
): AsyncGenerator<Row[]> {
  for (let rows = await readAfter(''); rows.length > 0; rows = await readAfter(rows.at(-1)?.id ?? ''))
    yield rows;
}

/** One entry on each line, so that an import can name it and a person can edit it. */
async function* section(
  name: string,
  pages: Iterable<object[]> | AsyncIterable<object[]>,
): AsyncGenerator<string> {
  yield `,\n  "${name}": [`;
  let separator = '';
  for await (const page of pages) {
    yield separator + page.map((entry) => `\n    ${JSON.stringify(entry)}`).join(',');
    separator = ',';
  }
  yield '\n  ]';
}

function withVerifiedFlag<Row extends { email: string | null; email_verified: number }>({
  email_verified,
  ...row
}: Row) {
  return { ...row, emailVerified: row.email !== null && email_verified === 1 };
}

export function createExport({ db, audit }: { db: Database; audit: Audit }) {
  async function accountsAfter(id: string) {
    const rows = await db.sql
      .selectFrom('accounts')
      .select(['id', 'email', 'username', 'name', groupNames.as('groups'), 'password_hash as passwordHash'])
      .select([
        'given_name as givenName',
        'family_name as familyName',
        'created_at as createdAt',
        'disabled_at as disabledAt',
        'last_sign_in_at as lastSignInAt',
        'email_verified',
        'approval',
        'data',
        'language',
      ])
      // An import would make local accounts of them, which a password reset opens and the directory cannot close.
      .where('managed_state', 'is', null)
      .where('id', '>', id)
      .orderBy('id')
      .limit(PAGE_SIZE)
      .execute();
    const claims = await readClaimsOfEach(
      db,
      'account',
      rows.map((row) => row.id),
    );
    return rows.map(withVerifiedFlag).map(({ data, ...row }, index) => ({
      ...row,
      groups: splitNames(row.groups),
      claims: claims[index],
      ...(data !== null && { data: fromDataColumn(data) }),
    }));
  }

  async function participantsAfter(id: string) {
    const rows = await db.sql
      .selectFrom('participants as p')
      .innerJoin('spaces', 'spaces.id', 'p.space_id')
      .select(['p.id', 'spaces.slug as space', 'email', 'p.name', 'answers', 'p.created_at as createdAt'])
      .select([
        'confirmed_at as confirmedAt',
        'last_sign_in_at as lastSignInAt',
        'email_verified',
        'language',
      ])
      .where('withdrawn_at', 'is', null)
      .where('p.id', '>', id)
      .orderBy('p.id')
      .limit(PAGE_SIZE)
      .execute();
    return rows.map(withVerifiedFlag).map((row) => ({ ...row, answers: JSON.parse(row.answers) }));
  }

  /** The text of the export, in pieces. The audit row comes first, since half an export holds hashes too. */
  return async function* exportAll(actor: Actor): AsyncGenerator<string> {
    await audit.record(db, { event: 'export.made', actor });
    const groups = await everyPage((query) => listGroups(db, query));
    const claims = await readClaimsOfEach(
      db,
      'group',
      groups.map(({ name }) => name),
    );
    const spaces = await everyPage((query) => listSpaces(db, query));
    yield `{\n  "postern": ${EXPORT_VERSION}`;
    yield* section('groups', [
      groups.map(({ memberCount: _, ...group }, index) => ({ ...group, claims: claims[index] })),
    ]);
    yield* section('spaces', [spaces.map(({ participantCount: _, ...space }) => space)]);
    yield* section('accounts', byId(accountsAfter));
    yield* section('participants', byId(participantsAfter));
    yield '\n}\n';
  };
}

export type ExportAll = ReturnType<typeof createExport>;
