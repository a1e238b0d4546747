import { z } from 'zod';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../clock.js';
import { indieAuth } from './indieauth/settings.js';
import { languages, translations } from './languages.js';
import { ldap } from './ldap.js';
import { limits } from './limits.js';
import { providers } from './providers.js';
import { links, methods, passkeys, passwords, sessions, twoStep } from './sign-in.js';
import { ownAccount, signUp } from './sign-up.js';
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

export const USUAL_POOL_SIZE = 10;
export const MIN_SECRET_LENGTH = 32;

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
    'Where an account goes after a sign-in with no return URL. Unless set, the account page.',
  ),
  participant: landingPath.describe('The same for a participant. Unless set, the dashboard.'),
});

const openId = z.strictObject({
  tokenMs: duration(DAY_MS).default(HOUR_MS).describe('How long an access token or an ID token lasts.'),
  refreshTokenMs: duration()
    .default(30 * DAY_MS)
    .describe('How long a refresh token lasts. Each use gives a new one.'),
  refreshAbsoluteMs: duration()
    .optional()
    .describe(
      'How long after an authorization its refresh tokens end, however often they are renewed. Unless set, offline access has no such end.',
    ),
  requirePkce: flag.default(false).describe('Makes every client use PKCE. A public client always has to.'),
});

const mail = z.strictObject({
  from: sender.optional().describe('The sender. Unless set, `no-reply@` and the host of `url`.'),
  smtpUrl: urlWith(
    ['smtp:', 'smtps:'],
    'use smtp://user:password@host:587 or smtps://user:password@host:465, percent-encoding the user and password (# as %23, / as %2F, ? as %3F, % as %25)',
  )
    .optional()
    .meta({
      description: '`smtp://user:password@host:587` (STARTTLS) or `smtps://…:465`.',
      variable: 'POSTERN_SMTP_URL',
      isSecret: true,
    }),
  smtpCertificate: filePath.optional().meta({
    description:
      "A PEM file with the relay's own certificate or its authority's. It is trusted for SMTP in place of the public authorities.",
    variable: 'POSTERN_SMTP_CERTIFICATE',
    isPath: true,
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
  keepAccountChanges: integer(1, 100_000_000)
    .default(200_000)
    .describe('How many entries the [feed of account changes](following-accounts.md) keeps.'),
  keepMailMs: duration()
    .default(14 * DAY_MS)
    .describe('How long the status of a mail is kept. Its body is deleted once it is sent or has expired.'),
  keepInvitesMs: duration()
    .default(30 * DAY_MS)
    .describe('How long an expired invite stays listed, to be reissued.'),
  keepLinksMs: duration()
    .default(DAY_MS)
    .describe('How long an expired link is still reported as expired or used, rather than as unknown.'),
});

const strictTransportSecurity = z.strictObject({
  includeSubDomains: flag
    .optional()
    .describe(
      'Adds `includeSubDomains` to HSTS. For a year, browsers then refuse plain http on every subdomain of the host of `url`. Unless set, it is off.',
    ),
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
    .meta({ description: 'The token that a scraper sends in `Authorization: Bearer`.', isSecret: true }),
});

/** Every setting, with its default and its line in docs/configuration.md. */
export const configSchema = z.strictObject({
  url: publicUrl
    .default('http://localhost:8420')
    .describe('The public URL of Postern. It may have a path. Every link and redirect is built from it.'),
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
  databasePoolSize: integer(1, 1000)
    .default(USUAL_POOL_SIZE)
    .describe('The most connections to PostgreSQL that one process opens.'),
  redisUrl: text('use redis://:password@host:6379, or rediss:// for TLS', (value) =>
    /^rediss?:\/\//.test(value),
  )
    .optional()
    .meta({
      description: 'A Redis for sessions and rate counters. Setting or unsetting it signs everyone out.',
      isSecret: true,
    }),
  apply: filePath.optional().meta({
    description:
      'A YAML or JSON file of groups, spaces, apps, clients and providers to [apply](apply.md) at start-up.',
    isPath: true,
  }),
  trustedProxies: ranges
    .default([])
    .describe('IP addresses or CIDR ranges of the proxies whose `X-Forwarded-For` is trusted.'),
  dangerouslyAllowPlainHttp: flag
    .default(false)
    .describe(
      'Allows an `http` URL on a host that is not loopback. Anyone on the network can then read passwords and cookies.',
    ),
  hstsIncludeSubdomains: flag
    .default(false)
    .describe('Another name for `strictTransportSecurity.includeSubDomains`, which wins if both are set.'),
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
    .describe('The prefix of every cookie name. Two installations on one host need different prefixes.'),
  locale: acceptedByIntl(
    'use a language tag such as en-GB',
    (value) => Intl.DateTimeFormat.supportedLocalesOf(value).length,
  )
    .default('en-GB')
    .describe(
      'The language for visitors who want none of `languages`, with its dates and numbers. `messages` are in this language.',
    ),
  languages,
  timeZone: acceptedByIntl(
    'use a zone such as Europe/Paris',
    (timeZone) => timeZone === 'UTC' || new Intl.DateTimeFormat('en', { timeZone }),
  )
    .default('UTC')
    .describe('The zone in which pages and mail show times.'),
  messages: messageOverrides
    .default({})
    .meta({ description: 'Your wording, by key. `postern messages` prints the catalogue.', isTable: true }),
  translations,
  paths: pagePaths.prefault({}).meta({ description: 'Other paths for the pages, by name.', isTable: true }),
  landing: landing.prefault({}),
  brand: brand.prefault({}),
  methods: methods.prefault({}),
  signUp: signUp.prefault({}),
  ownAccount: ownAccount.prefault({}),
  passwords: passwords.prefault({}),
  passkeys: passkeys.prefault({}),
  indieAuth: indieAuth.prefault({}),
  providers: providers.prefault({}),
  ldap: ldap.prefault({}),
  twoStep: twoStep.prefault({}),
  links: links.prefault({}),
  sessions: sessions.prefault({}),
  openId: openId.prefault({}),
  strictTransportSecurity: strictTransportSecurity.prefault({}),
  limits: limits.prefault({}),
  mail: mail.prefault({}),
  cleanup: cleanup.prefault({}),
  metrics: metrics.prefault({}),
});

export type Config = z.output<typeof configSchema>;
