import { randomUUID } from 'node:crypto';
import type { Audit } from '../auth/core/audit/audit.js';
import { ledgerKey, readLedger, writeLedger } from '../auth/core/people/ledger.js';
import type { Participant } from '../auth/core/people/participant.js';
import { columnsOf } from '../auth/core/people/participant-queries.js';
import type { ParticipantLinks } from '../auth/spaces/participant-links.js';
import type { Space } from '../auth/spaces/space.js';
import { findSpace, insertSpace, lockSpace } from '../auth/spaces/space-queries.js';
import { insertAll } from '../storage/insert-all.js';
import type { Contents } from './contents.js';
import type { SpaceRow } from './exported-rows.js';
import { participantsWhere } from './queries.js';
import type { ParticipantRow } from './rows.js';
import { forEachChunk, type ImportRun } from './run.js';

/** A welcome mail's link may expire while it waits in the outbox, and a mistake should not mail a whole directory. */
const MAX_MAILS = 1000;

interface Dependencies {
  audit: Audit;
  participantLinks: ParticipantLinks;
}

/** A space that exists keeps its settings. Undefined if the space is left out of the import. */
async function importSpace(
  run: ImportRun,
  { line, ...row }: SpaceRow,
  audit: Audit,
): Promise<Space | undefined> {
  const { db, tx, actor, tally, remarks } = run;
  const key = ledgerKey('space', row.slug);
  let space = (await findSpace(db, row.id)) ?? (await findSpace(db, row.slug));
  // A new space that has a removed one's name does not inherit its guests.
  const removalKey = space === undefined ? key : ledgerKey('id', row.id);
  if (space?.id !== row.id && (await readLedger(db, [removalKey])).has(removalKey)) {
    remarks.note(line, run.revive ? 'import.note.revived' : 'import.note.removed', { who: row.slug });
    if (!run.revive) return undefined;
  }
  if (space === undefined) {
    space = { ...row, participantCount: 0 };
    tally.newSpaces.push(row.slug);
    if (tx) {
      await insertSpace(tx, row);
      const detail = { state: row.state, source: 'import' };
      await audit.record(tx, {
        event: 'space.created',
        actor,
        subject: { id: row.id, label: row.slug },
        detail,
      });
    }
  }
  if (tx) await writeLedger(tx, [[key, space.id]]);
  return space;
}

async function importParticipants(
  run: ImportRun,
  known: Space,
  rows: ParticipantRow[],
  links: ParticipantLinks,
): Promise<void> {
  const { db, tx, tally, remarks } = run;
  const { id: spaceId, slug, name, capacity, participantCount } = tx ? await lockSpace(tx, known.id) : known;
  const keyOf = ({ email }: ParticipantRow): string => ledgerKey(spaceId, email);
  // An organiser may lower the capacity below the count, and such a space has to come back from its export.
  const places = capacity === null || tally.newSpaces.includes(slug) ? Infinity : capacity - participantCount;
  let newcomers = 0;

  await forEachChunk(run, rows, async (batch) => {
    const ledger = await readLedger(db, batch.map(keyOf));
    const here = (
      await participantsWhere(
        db,
        'email',
        batch.map(({ email }) => email),
      )
    ).filter((one) => one.space_id === spaceId);
    const takingPart = new Map(
      here.filter((one) => one.withdrawn_at === null).map(({ email, id }) => [email, id]),
    );
    const everHere = new Set(here.map(({ email }) => email));
    const takenIds = new Set(
      (
        await participantsWhere(
          db,
          'id',
          batch.flatMap(({ id }) => id ?? []),
        )
      ).map(({ id }) => id),
    );
    const added: (Participant & { language: string | null })[] = [];
    const entries: [string, string][] = [];

    for (const row of batch) {
      const { line, email } = row;
      const presentId = takingPart.get(email);
      if (presentId !== undefined) {
        tally.participants.unchanged += 1;
        if (!ledger.has(keyOf(row))) entries.push([keyOf(row), presentId]);
        continue;
      }
      const hasLeft = everHere.has(email) || ledger.has(keyOf(row));
      if (hasLeft)
        remarks.note(line, run.revive ? 'import.note.revived' : 'import.note.left', { who: email });
      if (hasLeft && !run.revive) {
        tally.participants.skipped += 1;
        continue;
      }
      if (++newcomers > places)
        remarks.problem(line, 'import.fault.full', { space: name, capacity: capacity ?? 0 });
      const id = row.id === undefined || takenIds.has(row.id) ? randomUUID() : row.id;
      entries.push([keyOf(row), id]);
      added.push({
        kind: 'participant',
        id,
        space: { id: spaceId, slug, name },
        email,
        emailVerified: row.emailVerified ?? true,
        name: row.name,
        answers: row.answers,
        createdAt: row.createdAt ?? run.now,
        confirmedAt: row.confirmedAt ?? null,
        lastSignInAt: row.lastSignInAt ?? null,
        language: row.language ?? null,
        withdrawnAt: null,
      });
    }

    tally.participants.added += added.length;
    if (run.mail) tally.mails += added.length;
    if (tx === undefined) return;
    await insertAll(
      tx,
      'participants',
      added.map((one) => ({
        id: one.id,
        space_id: spaceId,
        email: one.email,
        email_verified: Number(one.emailVerified),
        ...columnsOf(one),
        created_at: one.createdAt,
        confirmed_at: one.confirmedAt,
        last_sign_in_at: one.lastSignInAt,
        language: one.language,
      })),
    );
    await writeLedger(tx, entries);
    if (run.mail)
      for (const participant of added) await links.mail(tx, 'welcome', participant, { maker: run.actor });
  });
}

export async function importSpaces(
  run: ImportRun,
  { spaces, participants }: Contents,
  { audit, participantLinks }: Dependencies,
): Promise<void> {
  const { db, tally, remarks } = run;
  const defined = new Map<string, Space | undefined>();
  for (const row of spaces) defined.set(row.slug, await importSpace(run, row, audit));

  for (const [slug, rows] of participants) {
    const space = defined.has(slug) ? defined.get(slug) : await findSpace(db, slug);
    if (space) await importParticipants(run, space, rows, participantLinks);
    else if (defined.has(slug)) tally.participants.skipped += rows.length;
    else for (const { line } of rows) remarks.problem(line, 'import.fault.space', { slug });
  }
  if (tally.mails > MAX_MAILS) remarks.problem(null, 'import.fault.mails', { max: MAX_MAILS });
}
