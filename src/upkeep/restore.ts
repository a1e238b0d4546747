import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createAudit } from '../auth/core/audit/audit.js';
import { SQL_LOCATION } from '../auth/core/sessions/location.js';
import { queueEveryLogout } from '../auth/oidc/sign-ins.js';
import { cannotStart, hasCode, rootMessage } from '../base/errors.js';
import type { BackupKey } from '../storage/backup-encryption.js';
import { readBackup } from '../storage/backup-file.js';
import type { Transaction } from '../storage/database.js';
import { loadBackup } from '../storage/load-backup.js';
import { migrations } from '../storage/migrate.js';
import { cannotOpen, connect, type Location, SQLITE_FILE } from '../storage/open.js';
import { SECRET_FILE } from '../storage/secret-files.js';
import { type BackupReport, reportOn, type Upkeep } from './backup.js';

/** A backup cannot know which of these have been ended or spent since it was made, so none comes back. */
export const EMPTIED_BY_RESTORE = [
  'sessions',
  'redis_sessions',
  'link_requests',
  'uploads',
  'oidc_device_codes',
  'oidc_tokens',
  'oidc_grants',
  'app_passwords',
] as const;

async function endWhatMayHaveEnded(tx: Transaction, now: number): Promise<void> {
  for (const table of EMPTIED_BY_RESTORE) await tx.sql.deleteFrom(table).execute();
  // Loading the accounts changed none. The feed starts empty, which tells each of its readers to resynchronise.
  await tx.sql.deleteFrom('account_notes').execute();
  await queueEveryLogout(tx, now);
  // Redis may hold sessions from before or after the backup. With no name for them, a server starts afresh.
  await tx.sql.updateTable('installation').set({ session_home: SQL_LOCATION }).execute();
  await tx.sql.deleteFrom('tokens').where('purpose', '<>', 'invite').execute();
  // Invites expire instead, which leaves them listed to be reissued.
  await tx.sql.updateTable('tokens').set({ expires_at: now }).where('expires_at', '>', now).execute();
  // Waiting mail has probably been sent since, and its link is dead.
  await tx.sql
    .updateTable('outbox')
    .set({ status: 'expired', sealed: null })
    .where('status', '=', 'queued')
    .execute();
  await tx.sql.updateTable('outbox').set({ sealed: null }).where('sealed', 'is not', null).execute();
}

/** SQLite would delete it, and it holds the latest changes of the database that was moved away. */
function refuseStrayLog({ databaseUrl, dataDir }: Location): void {
  const file = join(dataDir, SQLITE_FILE);
  if (databaseUrl !== undefined || existsSync(file) || !existsSync(`${file}-wal`)) return;
  throw cannotStart(
    `${file}-wal is part of the earlier database, so nothing was changed. Stop Postern, and move it and the -shm file to where ${SQLITE_FILE} went.`,
  );
}

/** Checks the whole file and the secret first, and then fills an empty database in one transaction. */
export async function restore(
  { config, clock, actor, warn }: Upkeep,
  file: string,
  { withoutSecret = false, key }: { withoutSecret?: boolean; key?: BackupKey } = {},
): Promise<BackupReport> {
  const header = await readBackup({ file, key });
  if (header.format > migrations.length) {
    throw cannotStart(
      `${file} is from a newer Postern: it has format ${header.format}, and this version knows up to ${migrations.length}. Nothing was changed. Upgrade first.`,
    );
  }
  const report = reportOn(config, file, header);
  if (report.secretSource === null && !withoutSecret) {
    throw cannotStart(
      `This backup needs the master secret that it was made under (id ${report.secretId}). Nothing was changed. Put it in ${join(config.dataDir, SECRET_FILE)}, or set it as secret (POSTERN_SECRET), which comes first. If it is lost for good, add --without-secret.`,
    );
  }

  refuseStrayLog(config);
  const db = await connect(config, 'migrating', warn).catch((error: unknown) => {
    throw cannotOpen(config, error);
  });
  try {
    await db.transaction(async (tx) => {
      await loadBackup(tx, clock, { ...header, file, key });
      await endWhatMayHaveEnded(tx, clock());
      await createAudit({ db, clock }).record(tx, {
        event: 'backup.restored',
        actor,
        subject: { label: file },
        detail: { madeAt: new Date(header.createdAt).toISOString() },
      });
    });
  } catch (error) {
    if (hasCode(error, 'cannot_start', 'file_unusable')) throw error;
    throw cannotStart(
      `The database did not take the backup (${rootMessage(error)}). Nothing was changed.`,
      error,
    );
  } finally {
    await db.close();
  }
  return report;
}
