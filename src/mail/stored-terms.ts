import type { Config } from '../base/config/schema.js';
import { DeliveryFailure } from './delivery-failure.js';
import type { Transport } from './types.js';

// Advice about mail names variables. A value that the console has stored is put right on the Settings page instead.

const PLACE = 'the mail settings in the console';

interface Settings {
  config: Config;
  /** The dotted names of the settings whose stored values are in force. */
  stored?: ReadonlySet<string>;
}

export function inStoredTerms(advice: string, { config, stored = new Set() }: Settings): string {
  const isTransportStored = stored.has('mail.smtpUrl') || stored.has('mail.resendApiKey');
  const isSenderThere = stored.has('mail.from') || (isTransportStored && config.mail.from === undefined);
  const withSender = isSenderThere
    ? advice.replaceAll('POSTERN_MAIL_FROM', 'the sender in the console')
    : advice;
  if (!isTransportStored) return withSender;
  return withSender
    .replace(', where a % is written %25', '')
    .replace('Use smtps://', 'Choose "TLS from the start"')
    .replace(/Use smtp:\/\/ (in \w+), for STARTTLS/, 'Choose "STARTTLS" $1')
    .replace('the scheme, host', 'the encryption, host')
    .replace(/POSTERN_(?:SMTP_URL|RESEND_API_KEY)/g, PLACE);
}

/** The same transport, whose failures say so wherever they are shown: the log, the console or `doctor`. */
export function withStoredTerms(transport: Transport, settings: Settings): Transport {
  function reword(error: unknown): never {
    if (!(error instanceof DeliveryFailure)) throw error;
    throw new DeliveryFailure(inStoredTerms(error.message, settings), error.consequence, error.retryAfterMs);
  }
  const { send, verify } = transport;
  return {
    send: (mail, signal) => send(mail, signal).catch(reword),
    ...(verify && { verify: (signal) => verify(signal).catch(reword) }),
  };
}
