import type { Source } from '../base/config/origin.js';
import type { Config } from '../base/config/schema.js';
import { DeliveryFailure } from './delivery-failure.js';
import type { Transport } from './types.js';

// Advice about mail names variables. A value from the console, the file or code is put right there instead.

const PLACE = 'the mail settings in the console';

const SETTINGS_BY_VARIABLE = {
  POSTERN_SMTP_URL: 'mail.smtpUrl',
  POSTERN_RESEND_API_KEY: 'mail.resendApiKey',
  POSTERN_RESEND_URL: 'mail.resendUrl',
  POSTERN_MAIL_FROM: 'mail.from',
};

interface Settings {
  config: Config;
  /** The dotted names of the settings whose stored values are in force. */
  stored?: ReadonlySet<string>;
  /** Where the others were given. */
  sources?: ReadonlyMap<string, Source>;
}

/** Code has usually read the value from somewhere else, so there the variable is explained and not replaced. */
function inGivenTerms(advice: string, sources: Settings['sources']): string {
  let text = advice;
  for (const [variable, name] of Object.entries(SETTINGS_BY_VARIABLE)) {
    const source = sources?.get(name);
    const note = `${variable} is given in code, as ${name}.`;
    if (source?.kind === 'file') text = text.replaceAll(variable, () => `${name} (in ${source.name})`);
    if (source?.kind === 'code' && text.includes(variable) && !text.includes(note)) text += ` ${note}`;
  }
  return text;
}

export function inStoredTerms(given: string, { config, stored = new Set(), sources }: Settings): string {
  const advice = inGivenTerms(given, sources);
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
