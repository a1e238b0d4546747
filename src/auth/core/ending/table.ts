// What ends when someone's access ends: a row for each reason, and a column for each kind of grant.
// docs/security.md shows this table, and a test holds the two together.

/** Everything that grants access, with the parts of it that can be ended. */
export interface Parts {
  /**
   * `others` spares the session that made the change. `named` is the one session that was revoked.
   * `later` are those begun since a link's first use, which includes whatever that use led to.
   */
  sessions: 'all' | 'others' | 'named' | 'oneFactor' | 'later';
  /** Unused links that sign the person in or reset their password. */
  ownLinks: 'all';
  /** Sign-ins that are waiting at their second step. */
  halfFinished: 'all';
  /** Changes of email address that have been asked for and not yet confirmed. */
  emailChanges: 'all';
  /** Browsers that have a password counter of their own. */
  knownBrowsers: 'all';
  /** OpenID Connect grants with their codes, devices' codes and tokens, offline ones too. `disallowed` are for apps that the person may not enter. */
  appGrants: 'all' | 'named' | 'oneFactor' | 'disallowed' | 'later';
  /** Passwords for apps behind a proxy. They outlive the session that made them, as offline grants do. */
  appPasswords: 'all' | 'named' | 'oneFactor' | 'disallowed' | 'later';
  /** Invites and links that the person or key made for others. `disallowed` are those that they could not make now. */
  issued: 'all' | 'disallowed' | 'later';
  /** Open invites and unused sign-up links for the account's username or email address. */
  invitesFor: 'all';
  /** The person's credentials of every sign-in method, and their second factor. */
  credentials: 'all';
  /** Queued and held mail. `deadLinks` is the mail whose link the other columns have ended. */
  mail: 'all' | 'deadLinks';
}

export type Grant = keyof Parts;

/** A dash ends nothing. */
export type Cell<G extends Grant> = Parts[G] | '-';

/** The order of the columns, which is also the order in which they are ended. */
export const GRANTS = [
  'sessions',
  'ownLinks',
  'halfFinished',
  'emailChanges',
  'knownBrowsers',
  'appGrants',
  'appPasswords',
  'issued',
  'invitesFor',
  'credentials',
  'mail',
] as const satisfies Grant[];

// Stops the build when a kind of grant has no column.
true satisfies Grant extends (typeof GRANTS)[number] ? true : false;

type Cells<Columns extends readonly Grant[]> = { [Index in keyof Columns]: Cell<Columns[Index]> };

export type Reason =
  | 'removed'
  | 'disabled'
  /** The account lost a group, or one of its groups lost a permission. */
  | 'demoted'
  | 'renamed'
  | 'passwordChanged'
  | 'passwordReset'
  /** By the person, or an account that had no email address was given one. */
  | 'emailChanged'
  /** By someone else: whoever got in through the old email address may not be the owner. */
  | 'emailReplaced'
  /** An unverified email address was proved by someone who is not signed in to the account. */
  | 'emailClaimed'
  | 'secondFactorAdded'
  | 'secondFactorRemoved'
  /** By an administrator, as for a lost phone. */
  | 'secondFactorReset'
  /** One credential of a sign-in method, which may have been stolen. */
  | 'credentialRemoved'
  | 'twoStepRequired'
  /** The browser that asked for a sign-in link used it after another browser had. */
  | 'linkTakenOver'
  | 'sessionRevoked'
  | 'signedOutEverywhere'
  | 'everyoneSignedOut'
  | 'withdrew'
  | 'keyRevoked';

// biome-ignore format: a table is read by its columns
export const WHAT_ENDS: Record<Reason, Cells<typeof GRANTS>> = {
  //                    sessions     own    half-     email    known     app           app           issued        invites creden- mail
  //                                 links  finished  changes  browsers  grants        passwords                   for     tials
  removed:             ['all',       'all', 'all',    'all',   'all',    'all',        'all',        'all',        'all',  'all',  'all'],
  disabled:            ['all',       'all', 'all',    'all',   'all',    'all',        'all',        'all',        'all',  '-',    'deadLinks'],
  demoted:             ['-',         '-',   '-',      '-',     '-',      'disallowed', 'disallowed', 'disallowed', '-',    '-',    'deadLinks'],
  renamed:             ['-',         '-',   '-',      '-',     '-',      '-',          '-',          '-',          'all',  '-',    '-'],
  passwordChanged:     ['others',    'all', 'all',    'all',   'all',    'all',        'all',        'all',        '-',    '-',    'deadLinks'],
  passwordReset:       ['all',       'all', 'all',    'all',   'all',    'all',        'all',        'all',        '-',    '-',    'deadLinks'],
  emailChanged:        ['-',         'all', 'all',    'all',   '-',      '-',          '-',          '-',          'all',  '-',    'deadLinks'],
  emailReplaced:       ['all',       'all', 'all',    'all',   'all',    'all',        'all',        'all',        'all',  '-',    'deadLinks'],
  emailClaimed:        ['all',       'all', 'all',    'all',   'all',    'all',        'all',        'all',        '-',    'all',  'deadLinks'],
  secondFactorAdded:   ['others',    '-',   'all',    'all',   '-',      'all',        'all',        '-',          '-',    '-',    'deadLinks'],
  secondFactorRemoved: ['others',    'all', 'all',    'all',   '-',      'all',        'all',        'all',        '-',    '-',    'deadLinks'],
  secondFactorReset:   ['all',       'all', 'all',    'all',   'all',    'all',        'all',        'all',        '-',    '-',    'deadLinks'],
  credentialRemoved:   ['others',    'all', 'all',    'all',   '-',      'all',        'all',        'all',        '-',    '-',    'deadLinks'],
  twoStepRequired:     ['oneFactor', '-',   '-',      'all',   '-',      'oneFactor',  'oneFactor',  '-',          '-',    '-',    'deadLinks'],
  linkTakenOver:       ['later',     '-',   'all',    'all',   'all',    'later',      'later',      'later',      '-',    '-',    'deadLinks'],
  sessionRevoked:      ['named',     '-',   'all',    'all',   '-',      'named',      'named',      '-',          '-',    '-',    'deadLinks'],
  signedOutEverywhere: ['others',    'all', 'all',    'all',   'all',    'all',        'all',        'all',        '-',    '-',    'deadLinks'],
  everyoneSignedOut:   ['others',    'all', 'all',    'all',   '-',      'all',        'all',        'all',        '-',    '-',    'deadLinks'],
  withdrew:            ['all',       'all', '-',      '-',     '-',      '-',          '-',          '-',          '-',    'all',  'all'],
  keyRevoked:          ['-',         '-',   '-',      '-',     '-',      '-',          '-',          'all',        '-',    '-',    'deadLinks'],
};
