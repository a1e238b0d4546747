// Who may use each route. It is written by hand and reads nothing from the guards, so that it can contradict them.

const PARTICIPANTS = ['participant', "other space's participant"];
const RECENT_ACCOUNTS = ['account', 'administrator'];
const OLD_ACCOUNTS = ['old account', 'old administrator'];
const ADMINISTRATORS = ['administrator', 'old administrator'];
const MEMBERS = ['account', 'old account'];
const ACCOUNTS = [...RECENT_ACCOUNTS, ...OLD_ACCOUNTS];
const PEOPLE = [...ACCOUNTS, ...PARTICIPANTS, 'old participant'];
export const KEYS = ['key without permission', 'key with permission', 'key with admin'];
const EVERYONE = ['nobody', 'half signed in', ...PEOPLE, ...KEYS, 'signed token'];

/** `admitted` get through, and those listed under a refusal get that one. Everyone else is asked to sign in. */
const OPEN = { admitted: EVERYONE };
const FROM_ANY_SITE = { ...OPEN, needsNoToken: EVERYONE, takesAnyOrigin: true };
const ADMIN = { admitted: ADMINISTRATORS, forbidden: MEMBERS };
const RECENT_ADMIN = {
  admitted: ['administrator'],
  forbidden: MEMBERS,
  recent_sign_in_required: ['old administrator'],
};

const inPerson = (rule) => ({ ...rule, forbidden: [...rule.forbidden, ...KEYS] });
const orKey = (rule, permission) => ({
  ...rule,
  permission,
  admitted: [...rule.admitted, 'key with permission', 'key with admin'],
  forbidden: [...rule.forbidden, 'key without permission'],
  needsNoToken: KEYS,
});
const area = (name, paths) => [
  [orKey(ADMIN, `postern:${name}:read`), `GET:/api/${paths}`],
  [orKey(RECENT_ADMIN, `postern:${name}:write`), `(POST|PATCH|DELETE):/api/${paths}`],
];
/** With no session there is nothing to end, and so nothing to forge. */
const signingOut = (holders) => ({
  ...OPEN,
  needsNoToken: EVERYONE.filter((name) => !holders.includes(name)),
});

/**
 * A path alone is a form: its GET and its POST. `{}` is any placeholder, `(a|b)` is either, and `*` is anything.
 * The first match holds.
 */
const TABLE = [
  [
    OPEN,
    `/login  /login/(link|code|passkey|indieauth)  POST:/login/(passkey|code)/options  /forgot-password
     GET:/login/indieauth/(callback|client.json)  /login/provider/{}  GET:/login/provider/{}/callback
     /(setup|link|reset-password|confirm-email|account/end-session|invite)/{}  POST:/(invite|sign-up)/{}/options  /sign-up  /sign-up/{}  /login/language
     /spaces/{}/(register|request-access)  GET:/spaces/{}/register/success  /participant/login  /participant/auth/{}
     GET:/api/(csrf|openapi.json|session/expiry)  POST:/api/(login|sign-up)  POST:/api/login/(code|code/key|code/key/options|link|passkey|passkey/options)
     GET:/  GET:/(healthz|readyz)  GET:/assets/(postern.css|postern.js|postern-passkeys.js|postern-logo.svg)`,
  ],
  // Anyone may ask. The answer is by the rules of the app that is named: see test/gateway/admission.test.ts.
  [OPEN, 'GET:/verify/(nginx|caddy|traefik)  GET:/apps/(open|enter|trouble|outside|leave|return|icons/{})'],

  // These read no cookie. They go by a client's credentials or an access token: see test/oidc/tokens.test.ts.
  [
    FROM_ANY_SITE,
    `(GET|OPTIONS):/.well-known/(openid-configuration|oauth-authorization-server)  GET:/oidc/jwks  (GET|POST|OPTIONS):/oidc/userinfo
     (POST|OPTIONS):/oidc/(token|revoke|introspect|device/authorize)  POST:/oidc/(authorize|logout)`,
  ],
  // The answer is by the rules of the client that is named: see test/oidc/authorizing.test.ts.
  [OPEN, 'GET:/oidc/(authorize|logout)'],

  [OPEN, 'GET:/oidc/device'],
  [{ admitted: ACCOUNTS }, 'POST:/oidc/device'],

  [signingOut(ACCOUNTS), '/logout  /oidc/(consent|logout/confirm)'],
  [signingOut([...PARTICIPANTS, 'old participant']), '/participant/logout'],
  [{ admitted: [...PEOPLE, ...KEYS, 'signed token'] }, 'GET:/api/session'],
  [{ admitted: PEOPLE }, 'POST:/api/(token|logout)'],

  [
    { admitted: ACCOUNTS },
    'GET:/account  GET:/account/(review|settings)  /account/(name|email/verify|(passkeys|security-keys)/{}/rename|sessions/revoke|consents/{}/withdraw|app-passwords/{}/revoke)',
  ],
  // The session in the path is that of "participant".
  [{ admitted: [], session_not_found: ACCOUNTS }, '/account/sessions/{}/revoke'],
  [{ admitted: RECENT_ACCOUNTS, recent_sign_in_required: OLD_ACCOUNTS }, '/account/*'],

  [
    { admitted: [...PARTICIPANTS, 'old participant'] },
    'GET:/participant/dashboard  /participant/dashboard/(answers|withdraw|passkeys/{}/rename|sessions/revoke)',
  ],
  [
    { admitted: ['participant'], session_not_found: ["other space's participant", 'old participant'] },
    '/participant/dashboard/sessions/{}/revoke',
  ],
  [
    { admitted: PARTICIPANTS, recent_sign_in_required: ['old participant'] },
    '/participant/dashboard/passkeys/*',
  ],

  [
    ADMIN,
    `GET:/admin  GET:/admin/(accounts|invites|sign-ups|groups|spaces|apps|keys|sessions|audit|mail|ldap|settings|settings/preview.css)
     GET:/admin/(accounts|groups)/{}/claims  GET:/admin/groups/{}/members
     GET:/admin/(accounts|spaces|apps)/{}  GET:/admin/spaces/{}/(participants.csv|participants/{})`,
  ],
  [ADMIN, 'GET:/admin/providers  GET:/admin/providers/{}'],
  [RECENT_ADMIN, '/admin/*'],

  [inPerson(ADMIN), 'GET:/api/providers*'],
  [inPerson(RECENT_ADMIN), '(POST|PATCH|DELETE):/api/providers*'],
  [inPerson(ADMIN), 'GET:/api/keys'],
  [inPerson(RECENT_ADMIN), '(POST|DELETE):/api/keys*'],
  ...area('claims', '(accounts|groups)/{}/claims*'),
  ...area('accounts', '(accounts*|account-changes|sign-ups)'),
  ...area('groups', 'groups*'),
  ...area('invites', 'invites*'),
  ...area('spaces', '(spaces|participants)*'),
  ...area('apps', '(apps|clients)*'),
  ...area('ldap', 'ldap*'),
  ...area('sessions', 'sessions*'),
  [orKey(ADMIN, 'postern:audit:read'), 'GET:/api/audit'],
  // Also for the scraper's token: see test/upkeep/metrics.test.ts.
  [orKey(ADMIN, 'postern:metrics:read'), 'GET:/metrics'],
];

function toRegExp(pattern) {
  const whole = pattern.startsWith('/') ? `(GET|POST):${pattern}` : pattern;
  return new RegExp(`^${whole.replace(/[.{}]/g, '\\$&').replaceAll('*', '.*')}$`);
}

export const RULES = TABLE.flatMap(([rule, patterns]) =>
  patterns.split(/\s+/).map((pattern) => ({ ...rule, pattern, matcher: toRegExp(pattern) })),
);

export const PERMISSIONS = [...new Set(RULES.flatMap(({ permission }) => permission ?? []))];

export function ruleFor({ method, path }) {
  return RULES.find(({ matcher }) => matcher.test(`${method}:${path.replace(/\{\w+\}/g, '{}')}`));
}
