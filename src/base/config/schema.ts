import { z } from 'zod';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../clock.js';
import {
  acceptedByIntl,
  duration,
  filePath,
  flag,
  integer,
  messageOverrides,
  pagePaths,
  parseListen,
  publicUrl,
  ranges,
  sender,
  text,
  urlWith,
} from './values.js';

export const MIN_SECRET_LENGTH = 32;

function limit(what: string, max: number, windowMs: number) {
  return z
    .strictObject({
      max: integer(1, 1_000_000_000).default(max).describe(what),
      windowMs: duration().default(windowMs).describe('The time over which they are counted.'),
    })
    .prefault({});
}

const brand = z.strictObject({
  name: text('use one line of 1 to 60 characters', (value) => /^\P{Cc}{1,60}$/u.test(value))
    .default('Postern')
    .describe('The name on pages and in mail.'),
  logo: text('give the path of an .svg, .png, .jpg or .webp file', (value) =>
    /\.(?:svg|png|jpe?g|webp)$/i.test(value),
  )
    .optional()
    .meta({ description: 'An SVG, PNG, JPEG or WebP file, shown beside the name.', isPath: true }),
  accent: text('use a colour such as #176b5b', (value) => /^#(?:[\da-f]{3}){1,2}$/i.test(value))
    .default('#176b5b')
    .describe('The colour of buttons and links. It is darkened or lightened as far as legibility needs.'),
  stylesheet: filePath.optional().meta({ description: "A CSS file, loaded after Postern's.", isPath: true }),
});

const landingPath = text('use a path on the host of url, such as /home', (value) =>
  /^\/(?![/\\])[!-~]*$/.test(value),
).optional();

const landing = z.strictObject({
  account: landingPath.describe(
    'Where an account goes after a sign-in with no return address. Unless set, its own page.',
  ),
  participant: landingPath.describe('The same for a participant. Unless set, the dashboard.'),
});

const methods = z.strictObject({
  password: flag.default(true).describe('Sign-in by password, and with it password reset.'),
  magicLink: flag.default(true).describe('Sign-in to accounts by a mailed link.'),
  passkey: flag
    .default(true)
    .describe('Sign-in by passkey. It needs `url` to have a host name, and https unless that is localhost.'),
  indieAuth: flag
    .default(true)
    .describe('Sign-in with a website. It is offered once `POSTERN_ADMIN_ME` is set or a website is linked.'),
});

const passwords = z.strictObject({
  minLength: integer(8, 64).default(12).describe('The fewest characters in a new password.'),
  maxLength: integer(64, 4096).default(1024).describe('The most characters in a new password.'),
  minStrength: integer(0, 4).default(3).describe('The lowest zxcvbn score accepted; 0 accepts any password.'),
  algorithm: z
    .enum(['argon2id', 'bcrypt'], 'use argon2id or bcrypt')
    .default('argon2id')
    .describe('`argon2id` or `bcrypt`. A hash of another kind or cost is replaced at its next sign-in.'),
  argon2: z
    .strictObject({
      memoryKib: integer(1024, 1_048_576).default(19_456).describe('Memory for each hash, in KiB.'),
      iterations: integer(1, 32).default(2).describe('Passes over that memory.'),
      parallelism: integer(1, 16).default(1).describe('Lanes.'),
    })
    .prefault({}),
  bcryptCost: integer(10, 17).default(12).describe('The cost of bcrypt.'),
  concurrency: integer(1, 64)
    .default(3)
    .describe('Passwords worked on at once. Keep it under `UV_THREADPOOL_SIZE`, which is 4 unless set.'),
  cores: integer(1, 64)
    .optional()
    .describe('How many of those may be hashed at once. Unless set, all cores but one.'),
  queueLength: integer(0, 10_000).default(64).describe('Passwords that may wait. Further ones get a 503.'),
});

const passkeys = z.strictObject({
  userVerification: z
    .enum(['preferred', 'required'], 'use preferred or required')
    .default('preferred')
    .describe(
      'With `required`, a passkey has to check a PIN or a fingerprint. One that does not counts as one factor.',
    ),
  challengeMs: duration(HOUR_MS)
    .default(5 * MINUTE_MS)
    .describe('How long a passkey prompt may take.'),
});

const indieAuth = z.strictObject({
  adminMe: z.string('use a website address, such as https://example.com/').optional().meta({
    description:
      "The administrator's website. Its first sign-in creates the account, and no setup link is printed.",
    variable: 'POSTERN_ADMIN_ME',
  }),
  serviceUrl: publicUrl
    .optional()
    .describe(
      "A service that checks every website, such as `https://indielogin.com/`. Unless set, each website's own server is asked.",
    ),
  clientId: urlWith(['http:', 'https:'], 'use an address such as https://example.com/')
    .optional()
    .describe(
      'The `client_id` sent to providers. Unless set, the address of the client metadata that Postern serves.',
    ),
  stateMs: duration(HOUR_MS)
    .default(5 * MINUTE_MS)
    .describe('How long someone may take at their provider.'),
  timeoutMs: duration(MINUTE_MS)
    .default(5 * SECOND_MS)
    .describe('How long one fetch may take, with its redirects.'),
  dangerouslyAllowLocalServers: flag
    .default(false)
    .describe(
      'For development: allows ports, plain http endpoints, and loopback and private addresses. Any visitor can then make Postern send requests into your network.',
    ),
});

const twoStep = z.strictObject({
  requiredOfAdmins: flag
    .default(false)
    .describe(
      'Everyone with the `admin` permission has to use two-step sign-in. A group can require it too.',
    ),
  pendingMs: duration(HOUR_MS)
    .default(10 * MINUTE_MS)
    .describe('How long a sign-in waits for its code.'),
});

const links = z.strictObject({
  confirm: flag
    .default(true)
    .describe(
      'A magic link opens a page with a button. With `false` it signs in on GET, so a mail scanner can spend it.',
    ),
  signInMs: duration().default(HOUR_MS).describe('How long a magic link lasts.'),
  resetMs: duration().default(HOUR_MS).describe('How long a password reset link lasts.'),
  emailChangeMs: duration().default(HOUR_MS).describe('How long the link to confirm a new address lasts.'),
  inviteMs: duration()
    .default(7 * DAY_MS)
    .describe('How long an invite lasts.'),
  handOffMs: duration(HOUR_MS)
    .default(MINUTE_MS)
    .describe('How long the code lasts that carries a sign-in to an app behind a proxy.'),
  setupMs: duration().default(HOUR_MS).describe('How long the setup link lasts.'),
});

const sessions = z.strictObject({
  idleMs: duration()
    .default(7 * DAY_MS)
    .describe('A session ends when it has been unused for this long.'),
  rememberIdleMs: duration()
    .default(30 * DAY_MS)
    .describe('The same, with "remember this device".'),
  absoluteMs: duration(400 * DAY_MS)
    .default(90 * DAY_MS)
    .describe('A session ends this long after its sign-in, used or not.'),
  maxPerPerson: integer(1, 1000).default(10).describe('Beyond this, the least recently used session ends.'),
  recentMs: duration()
    .default(15 * MINUTE_MS)
    .describe('Sensitive changes need a sign-in no older than this.'),
  signedTokenMs: duration(DAY_MS).default(HOUR_MS).describe('How long a signed token lasts.'),
  activityIntervalMs: duration().default(MINUTE_MS).describe('Activity is written at most this often.'),
});

const openId = z.strictObject({
  tokenMs: duration(DAY_MS).default(HOUR_MS).describe('How long an access token or an ID token lasts.'),
  refreshTokenMs: duration()
    .default(30 * DAY_MS)
    .describe('How long a refresh token lasts. Each use gives a new one.'),
});

const limits = z.strictObject({
  passwordsPerIdentifier: limit('Failed passwords for one address or username.', 5, 15 * MINUTE_MS),
  passwordsPerClient: limit('Failed passwords from one client address.', 5, 15 * MINUTE_MS),
  passwordsPerBrowser: limit(
    'Failed passwords from a browser that has signed in to the account before. It replaces the two above.',
    5,
    15 * MINUTE_MS,
  ),
  codesPerAccount: limit('Wrong two-step codes for one account.', 5, 15 * MINUTE_MS),
  challengesPerClient: limit(
    'Passkey prompts from one client address. Each view of the sign-in page may be one.',
    300,
    15 * MINUTE_MS,
  ),
  websitesPerClient: limit('IndieAuth attempts from one client address.', 20, 15 * MINUTE_MS),
  secretsPerClient: limit(
    'Failed OpenID Connect client authentications from one client address.',
    20,
    15 * MINUTE_MS,
  ),
  linksPerEmail: limit('Requests for each kind of mailed link, for one email address.', 3, HOUR_MS),
  linksPerClient: limit('Requests for mailed links of any kind from one client address.', 30, HOUR_MS),
  registrationsPerClient: limit(
    'Registrations for one space from one client address. A space may set its own.',
    10,
    HOUR_MS,
  ),
  maxLockoutMs: duration()
    .default(DAY_MS)
    .describe('Each repeated lockout for wrong passwords or codes doubles, up to this.'),
  bodyBytes: integer(1024, 50 * 1024 * 1024)
    .default(65_536)
    .describe('The largest request body. Larger ones get a 413.'),
  importBytes: integer(1024, 256 * 1024 * 1024)
    .default(50 * 1024 * 1024)
    .describe('The largest file that can be imported.'),
  importRows: integer(1, 2_000_000)
    .default(200_000)
    .describe('The most rows in one import, which holds them in memory.'),
  guardedFormBytes: integer(1024, 1024 * 1024 * 1024)
    .default(10 * 1024 * 1024)
    .describe('The largest form of a host app that a guard reads to find its CSRF token.'),
});

const mail = z.strictObject({
  from: sender.optional().describe('The sender. Unless set, `no-reply@` and the host of `url`.'),
  smtpUrl: urlWith(
    ['smtp:', 'smtps:'],
    'use smtp://user:password@host:587 or smtps://user:password@host:465, percent-encoding the user and password',
  )
    .optional()
    .meta({
      description: '`smtp://user:password@host:587` (STARTTLS) or `smtps://…:465`.',
      variable: 'POSTERN_SMTP_URL',
      isSecret: true,
    }),
  dangerouslyAllowPlainSmtp: flag
    .default(false)
    .describe('Sends to a relay that offers no TLS. A relay on loopback never needs this.'),
  resendApiKey: text('use the key as Resend shows it', (value) => /^[!-~]+$/.test(value))
    .optional()
    .meta({ description: 'Sends through Resend.', variable: 'POSTERN_RESEND_API_KEY', isSecret: true }),
  resendUrl: urlWith(['http:', 'https:'], 'use an address such as https://api.resend.com')
    .default('https://api.resend.com')
    .meta({ description: "Where Resend's API is.", variable: 'POSTERN_RESEND_URL' }),
});

const cleanup = z.strictObject({
  intervalMs: duration(7 * DAY_MS)
    .default(10 * MINUTE_MS)
    .describe('How often expired data is purged.'),
  keepAuditMs: duration()
    .default(180 * DAY_MS)
    .describe('How long audit rows are kept.'),
  keepMailMs: duration()
    .default(14 * DAY_MS)
    .describe('How long the status of a mail is kept. Its body goes when it is sent or given up.'),
  keepInvitesMs: duration()
    .default(30 * DAY_MS)
    .describe('How long an expired invite stays listed, to be reissued.'),
  keepLinksMs: duration()
    .default(DAY_MS)
    .describe('How long an expired link is still called expired or used, rather than unknown.'),
});

const metrics = z.strictObject({
  enabled: flag
    .default(false)
    .describe('Serves Prometheus metrics at `/metrics`, to the token below or an API key.'),
  token: text(
    `use at least ${MIN_SECRET_LENGTH} random characters with no spaces, such as the output of "openssl rand -hex 32"`,
    (value) => value.length >= MIN_SECRET_LENGTH && /^[!-~]+$/.test(value),
  )
    .optional()
    .meta({ description: 'What a scraper sends as Bearer.', isSecret: true }),
});

/** Every setting, with its default and its line in docs/configuration.md. */
export const configSchema = z.strictObject({
  url: publicUrl
    .default('http://localhost:8420')
    .describe('The address that people open. It may have a path. Every link and redirect is built from it.'),
  listen: text('use host:port, such as 127.0.0.1:8420 or [::]:8420', (value) => parseListen(value) !== null)
    .default('127.0.0.1:8420')
    .describe('Where `postern serve` listens.'),
  dataDir: filePath.default('./data').meta({
    description: 'The folder for the SQLite file and the generated master secret.',
    isPath: true,
  }),
  secret: text(
    `use at least ${MIN_SECRET_LENGTH} random characters, such as the output of "openssl rand -base64 32"`,
    (value) => value.length >= MIN_SECRET_LENGTH,
  )
    .optional()
    .meta({ description: 'The master secret. Unless set, it is generated into `dataDir`.', isSecret: true }),
  databaseUrl: text('use postgres://user:password@host/database, or leave it out for SQLite', (value) =>
    /^postgres(?:ql)?:\/\//.test(value),
  )
    .optional()
    .meta({
      description: 'A PostgreSQL database that Postern has to itself. Unless set, SQLite.',
      isSecret: true,
    }),
  redisUrl: text(
    'use redis://:password@host:6379, or rediss:// for TLS',
    (value) => /^rediss?:\/\//.test(value) && URL.canParse(value),
  )
    .optional()
    .meta({
      description: 'A Redis for sessions and rate counters. Setting or unsetting it signs everyone out.',
      isSecret: true,
    }),
  trustedProxies: ranges
    .default([])
    .describe('Addresses or ranges of the proxies whose `X-Forwarded-For` is believed.'),
  dangerouslyAllowPlainHttp: flag
    .default(false)
    .describe(
      'Allows an `http` URL on a host that is not loopback. Anyone on the network can then read passwords and cookies.',
    ),
  env: z
    .enum(['production', 'development'], 'use production or development')
    .default('production')
    .describe('`development` also writes every mailed link to the log.'),
  logLevel: z
    .enum(['debug', 'info', 'warn'], 'use debug, info or warn')
    .default('info')
    .describe('`debug` logs every request, `info` those that change something or fail, `warn` only trouble.'),
  cookiePrefix: text('use letters, digits, - and _', (value) => /^[a-z][\w-]{0,31}$/i.test(value))
    .default('postern')
    .describe('Starts the name of each cookie. Give two installations on one host different ones.'),
  locale: acceptedByIntl(
    'use a language tag such as en-GB',
    (value) => Intl.DateTimeFormat.supportedLocalesOf(value).length,
  )
    .default('en-GB')
    .describe('The language of pages, dates and numbers. The words themselves come from `messages`.'),
  timeZone: acceptedByIntl(
    'use a zone such as Europe/Paris',
    (timeZone) => timeZone === 'UTC' || new Intl.DateTimeFormat('en', { timeZone }),
  )
    .default('UTC')
    .describe('The zone in which pages and mail show times.'),
  messages: messageOverrides
    .default({})
    .meta({ description: 'Your wording, by key. `postern messages` prints the catalogue.', isTable: true }),
  paths: pagePaths.prefault({}).meta({ description: 'Other paths for the pages, by name.', isTable: true }),
  landing: landing.prefault({}),
  brand: brand.prefault({}),
  methods: methods.prefault({}),
  passwords: passwords.prefault({}),
  passkeys: passkeys.prefault({}),
  indieAuth: indieAuth.prefault({}),
  twoStep: twoStep.prefault({}),
  links: links.prefault({}),
  sessions: sessions.prefault({}),
  openId: openId.prefault({}),
  limits: limits.prefault({}),
  mail: mail.prefault({}),
  cleanup: cleanup.prefault({}),
  metrics: metrics.prefault({}),
});

export type Config = z.output<typeof configSchema>;
