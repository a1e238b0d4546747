import { listApps } from '../../auth/apps/queries.js';
import { findGroup } from '../../auth/core/groups/queries.js';
import { countUnapproved } from '../../auth/core/people/account-queries.js';
import { ADMIN_PERMISSION } from '../../auth/core/people/directory.js';
import type { Config } from '../../base/config/schema.js';
import { everyPage } from '../../base/paging.js';
import type { Database } from '../../storage/database.js';
import { withExisting } from '../../storage/existing.js';
import { migrations } from '../../storage/migrate.js';
import { failed, ok, type Verdict, warning } from './finding.js';

function checkSettings({ signUp: { mode, domains }, mail }: Config): Verdict[] {
  if (mode === 'closed') return [];
  const who = domains.length > 0 ? `Addresses at ${domains.join(', ')}` : 'Anyone';
  const verdict = ok(`${who} can sign up${mode === 'approval' ? ', and then waits for approval' : ''}.`);
  if (mail.smtpUrl !== undefined || mail.resendApiKey !== undefined) return [verdict];
  return [
    warning(
      'Sign-up is on, but its links are held in the console and reach nobody. Set up mail under Settings, or set POSTERN_SMTP_URL or POSTERN_RESEND_API_KEY.',
    ),
  ];
}

async function checkStored(db: Database, { signUp }: Config): Promise<Verdict[]> {
  const verdicts: Verdict[] = [];
  for (const name of signUp.groups) {
    if ((await findGroup(db, name))?.permissions.includes(ADMIN_PERMISSION))
      verdicts.push(
        failed(
          `The group ${name} grants admin, so nobody starts in it. Take it out of the starting groups, under Settings or in POSTERN_SIGN_UP_GROUPS.`,
        ),
      );
  }
  const open = (await everyPage((query) => listApps(db, query))).filter((app) => app.allowUnapproved);
  const total = await countUnapproved(db);
  // With sign-up closed, a provider may still make accounts, and those made earlier still sign in.
  const haveSessions = signUp.mode === 'open' || (signUp.mode === 'closed' && total > 0);
  if (haveSessions && open.length > 0) {
    const report = signUp.domains.length > 0 ? ok : warning;
    verdicts.push(
      report(
        `These apps admit people who signed up, with no approval: ${open.map(({ name }) => name).join(', ')}.`,
      ),
    );
  }
  if (total > 0) {
    const report = signUp.mode === 'approval' ? warning : ok;
    verdicts.push(report(`Accounts that are not approved: ${total}. "postern user unapproved" lists them.`));
  }
  return verdicts;
}

export async function checkSignUp(config: Config): Promise<Verdict[]> {
  // A database that is missing, out of reach or not migrated yet is for the storage check to report.
  const stored = await withExisting(config, async (db, { format }) =>
    format === migrations.length ? checkStored(db, config) : [],
  ).catch(() => []);
  return [...checkSettings(config), ...stored];
}
