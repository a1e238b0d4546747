/** Which mail this is. Its wording is under `mail.<kind>.` in the message catalogue. */
export type MailKind =
  | 'signIn'
  | 'reset'
  | 'confirmEmail'
  | 'verifyEmail'
  | 'passwordChanged'
  | 'managedPassword'
  | 'emailChanged'
  | 'invite'
  | 'emailInvite'
  | 'signUp'
  | 'signUpKnown'
  | 'signUpWaiting'
  | 'signUpInvited'
  | 'approved'
  | 'accountDeleted'
  | 'passkeyAdded'
  | 'securityKeyAdded'
  | 'websiteLinked'
  | 'identityLinked'
  | 'appPasswordMade'
  | 'newBrowser'
  | 'twoStepOn'
  | 'twoStepOff'
  | 'welcome'
  | 'access';

/** The words of one mail. */
export interface MailContent {
  subject: string;
  text: string;
  html: string;
}

/** A mail as a transport gets it. Every attempt at one mail has the same `id`, recipient and content. */
export interface Mail extends MailContent {
  id: string;
  from: string;
  to: string;
}

/** Delivers mail. A rejected promise means that Postern tries again later. */
export interface MailTransport {
  send(mail: Mail): Promise<unknown>;
}

/** A transport as the courier uses it. Aborting `signal`, with an Error, ends the attempt at once. */
export interface Transport {
  /** `pauseMs` is how long all mail should wait, if this one used up a rate limit. */
  send(mail: Mail, signal: AbortSignal): Promise<{ pauseMs: number }>;
  /** Connects and signs in, and sends nothing. */
  verify?(signal: AbortSignal): Promise<void>;
}

/** What a mail is about. */
export interface MailFacts {
  kind: MailKind;
  to: string;
  /** The recipient's name. Postern's own templates leave it out, since a stranger may have typed it. */
  name: string;
  /** The tag of the language that the standard mail is in. A template is always given it. */
  language?: string;
  link?: { url: string; lifetimeMs: number };
  /** A page to point to, in a mail that has no one-time link. */
  pageUrl?: string;
  /** What fills the placeholders in the mail's wording. */
  values?: Record<string, string>;
  /** Shown as a small table. */
  details?: { label: string; value: string }[];
}

/** Writes one kind of mail. `standard` is what Postern would have sent. Escape what you put into `html`. */
export type MailTemplate = (facts: MailFacts, standard: MailContent) => MailContent;
