import type { Audit, AuditEvent } from '../auth/core/audit/audit.js';
import type { Actor } from '../auth/core/people/people.js';
import type { LiveSettings } from '../auth/settings/live.js';
import { describeProblem } from '../auth/settings/resolve.js';
import type { Clock } from '../base/clock.js';
import type { Loaded } from '../base/config/load.js';
import { originOf } from '../base/config/origin.js';
import { isLoopbackHost } from '../base/network.js';
import type { Database } from '../storage/database.js';
import type { Finding } from './doctor/finding.js';

export const STEPS = ['mail', 'url', 'app', 'invite', 'secondFactor', 'backup'] as const;
export type Step = (typeof STEPS)[number];

export interface Progress {
  done: Record<Step, boolean>;
  /** What `doctor` finds amiss without contacting anything. */
  findings: Finding[];
}

interface Dependencies {
  db: Database;
  clock: Clock;
  audit: Audit;
  live: LiveSettings;
}

const finds = async (query: { executeTakeFirst(): Promise<unknown> }): Promise<boolean> =>
  (await query.executeTakeFirst()) !== undefined;

/** The first steps of a new installation. Each is read off the installation itself, so nobody ticks a box. */
export function createChecklist({ db, clock, audit, live }: Dependencies) {
  const { config } = live;
  const hasHappened = (...events: AuditEvent[]): Promise<boolean> =>
    finds(db.sql.selectFrom('audit').select('id').where('event', 'in', events).limit(1));

  async function stepsFor(accountId: string): Promise<Progress['done']> {
    const seed = db.sql.selectFrom('totp_seeds').select('account_id').where('draft_for', 'is', null);
    return {
      mail: live.inForce().transport !== null,
      url: !isLoopbackHost(new URL(config.url).hostname),
      app: await finds(db.sql.selectFrom('apps').select('id').limit(1)),
      // People who were added or imported need no invite.
      invite:
        (await hasHappened('invite.created')) ||
        (await finds(db.sql.selectFrom('accounts').select('id').where('id', '<>', accountId).limit(1))),
      secondFactor:
        (await finds(seed.where('account_id', '=', accountId))) ||
        (await finds(
          db.sql.selectFrom('passkeys').select('id').where('account_id', '=', accountId).limit(1),
        )),
      backup: await hasHappened('backup.made', 'backup.restored'),
    };
  }

  function loaded(): Loaded {
    const problems = [...live.inForce().problems].map(describeProblem);
    return {
      config,
      stored: live.inForce().stored,
      sources: originOf(live.given).sources,
      warnings: [...originOf(live.given).warnings, ...problems],
    };
  }

  const closing = (from: Pick<Database, 'sql'>) =>
    from.sql.updateTable('installation').set({ checklist_closed_at: clock() }).execute();

  async function examineQuietly(): Promise<Finding[]> {
    return (await import('./doctor/doctor.js')).examineQuietly(loaded(), db);
  }

  /** Null once it is dismissed or done. Done is noted, so that it does not return when old audit rows are purged. */
  async function progressOf(accountId: string): Promise<Progress | null> {
    if (
      await finds(db.sql.selectFrom('installation').select('id').where('checklist_closed_at', 'is not', null))
    )
      return null;
    const done = await stepsFor(accountId);
    if (Object.values(done).every(Boolean)) {
      await closing(db);
      return null;
    }
    const findings = await examineQuietly();
    return { done, findings: findings.filter(({ status }) => status !== 'ok') };
  }

  return {
    progressOf,
    examineQuietly,
    dismiss: (actor: Actor): Promise<void> =>
      db.transaction(async (tx) => {
        await closing(tx);
        await audit.record(tx, { event: 'checklist.dismissed', actor });
      }),
    /** All that `postern doctor` checks, on the settings and the transport that this server runs with. */
    async examine(): Promise<Finding[]> {
      const { examineLoaded } = await import('./doctor/doctor.js');
      return examineLoaded(loaded(), clock, { transport: live.inForce().transport });
    },
  };
}

export type Checklist = ReturnType<typeof createChecklist>;
