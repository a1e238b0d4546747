import { readdirSync, readFileSync } from 'node:fs';
import { catalogue } from '../../src/base/messages/catalogue.js';

// The keys that every language must have: whatever someone who is not an administrator can be shown.

const WEB = new URL('../../src/web/', import.meta.url);
/** Files that only administrators and programs get words from. */
const NOT_FOR_VISITORS =
  /^admin\/|^api\/(?!session)|console\.tsx?$|\/provider-(?:form|page)\.tsx$|^methods\/\w+\/method\.ts$|^http\/(?:responses|routes|upload|images)\.ts$|^gateway\/verify\.ts$/;

/** Keys that the pages and the mail put together from parts. */
const FAMILIES = [
  /^mail\.(?!\w+\.name$)/,
  /^refusal\./,
  /^(?:method|scope|claim|twoStepsNeeded|ownAccount|newBrowser|confirmEmail|verifyEmail)\./,
  /^(?:provider\.why|signUp\.lead|device\.(?:allowed|denied))\./,
];

/** Refusals that a service throws at a visitor. Those with a title of their own, or that a page names, need no entry. */
const THROWN_BY_SERVICES =
  `account_disabled account_managed account_not_found already_invited already_signed_up
  app_needs_two_step app_password_not_found app_passwords_full app_passwords_off approval_required busy code_wrong
  confirm_while_signed_in domain_not_allowed email_invalid email_taken email_unchanged field_required field_too_long
  field_unprintable identifier_required identity_not_found identity_taken indieauth_no_server invite_closed
  invite_outdated invite_overtaken last_administrator last_way_in ldap_unavailable old_system_unavailable
  participant_withdrawn profile_url_invalid session_not_found space_full space_not_open tick_required too_many
  two_step_enrolled two_step_not_enrolled two_step_required user_code_malformed user_code_wrong
  way_in_required website_from_setting website_not_found website_taken wrong_credentials`.split(/\s+/);

/** Named in a file that visitors' pages share with the console, and shown only in the console. */
const ONLY_IN_CONSOLE = /^(?:accounts|outbox)\.|^ldap\.(?!password)|^websites\.link\.lead$/;

const source = readdirSync(WEB, { recursive: true })
  .map(String)
  .filter((file) => /\.tsx?$/.test(file) && !NOT_FOR_VISITORS.test(file))
  .map((file) => readFileSync(new URL(file, WEB), 'utf8'))
  .join('\n');
const quoted = new Set([...source.matchAll(/['"]([\w.]+)['"]/g)].map(([, text]) => text));

function isForVisitors(key) {
  if (ONLY_IN_CONSOLE.test(key)) return false;
  if (key.endsWith('.held') && isForVisitors(key.slice(0, -'.held'.length))) return true;
  if (quoted.has(key) || FAMILIES.some((family) => family.test(key))) return true;
  const [, area, name] = /^(error|done)\.(\w+)$/.exec(key) ?? [];
  if (area !== 'error') return quoted.has(name);
  return (
    quoted.has(name) ||
    `refusal.title.${name}` in catalogue ||
    /^(?:password|passkey|security_key|username)_/.test(name) ||
    THROWN_BY_SERVICES.includes(name)
  );
}

export const VISITOR_KEYS = Object.keys(catalogue).filter(isForVisitors);
