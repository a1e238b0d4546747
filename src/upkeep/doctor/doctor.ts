import type { Clock } from '../../base/clock.js';
import type { Loaded } from '../../base/config/load.js';
import { originOf } from '../../base/config/origin.js';
import { PosternError, rootMessage } from '../../base/errors.js';
import { inStoredTerms } from '../../mail/stored-terms.js';
import type { Transport } from '../../mail/types.js';
import type { Database } from '../../storage/database.js';
import { checkProxies, checkUrl, judgeUrl } from './address.js';
import { type Finding, failed, ok, type Verdict, warning } from './finding.js';
import { checkLdap } from './ldap.js';
import { checkMail, judgeMail } from './mail.js';
import { checkProviders } from './providers.js';
import { checkRedis } from './redis.js';
import { checkSignUp } from './sign-up.js';
import { checkStorage, judgeStorage } from './storage.js';
import { withStoredSettings } from './stored.js';

function checkSettings(loaded: Loaded): Verdict[] {
  const warnings = loaded.warnings.map(warning);
  if (loaded.config.env === 'development') {
    warnings.push(warning('Development mode writes sign-in links to the log. Unset env (POSTERN_ENV).'));
  }
  return warnings.length > 0 ? warnings : [ok('Every value is valid.')];
}

function toFailure(error: unknown): Verdict {
  if (!(error instanceof PosternError)) return failed(`The check did not finish (${rootMessage(error)}).`);
  return failed(
    error.code === 'storage_unavailable'
      ? `It cannot be used (${rootMessage(error)}). Check its free space, and that this user may write.`
      : error.message,
  );
}

/** Contacts only what the settings name, creates nothing, and sends a mail only when given an address. */
export async function examine(load: () => Loaded, clock: Clock, mailTo?: string): Promise<Finding[]> {
  let loaded: Loaded;
  try {
    loaded = load();
  } catch (error) {
    return [{ check: 'settings', ...toFailure(error) }];
  }
  return examineLoaded(await withStoredSettings(loaded), clock, { mailTo });
}

/** A running server gives its own `transport`, which may be a host app's. */
export function examineLoaded(
  loaded: Loaded,
  clock: Clock,
  { mailTo, transport }: { mailTo?: string; transport?: Transport | null },
): Promise<Finding[]> {
  const { config } = loaded;
  // Only a failure needs it: a warning names both places already.
  const reword = (verdict: Verdict): Verdict =>
    verdict.status !== 'failed'
      ? verdict
      : {
          ...verdict,
          message: inStoredTerms(verdict.message, { sources: originOf(config).sources, ...loaded }),
        };
  return gather({
    settings: checkSettings(loaded),
    url: checkUrl(config),
    proxy: checkProxies(config),
    storage: checkStorage(config),
    redis: checkRedis(config),
    providers: checkProviders(config),
    ldap: checkLdap(config, clock),
    mail: checkMail(config, clock, mailTo, transport).then((verdicts) => verdicts.map(reword)),
    'sign-up': checkSignUp(config),
  });
}

/** The checks that contact nothing, and so can run whenever a page is shown. */
export function examineQuietly(loaded: Loaded, db: Database): Promise<Finding[]> {
  const { config } = loaded;
  return gather({
    settings: checkSettings(loaded),
    url: judgeUrl(config),
    proxy: checkProxies(config),
    storage: judgeStorage(db, config),
    mail: judgeMail(config),
  });
}

async function gather(checks: Record<string, Verdict[] | Promise<Verdict[]>>): Promise<Finding[]> {
  const findings = Object.entries(checks).map(async ([check, pending]) => {
    const verdicts = await Promise.resolve(pending).catch((error: unknown) => [toFailure(error)]);
    return verdicts.map((verdict) => ({ check, ...verdict }));
  });
  return (await Promise.all(findings)).flat();
}
