import type { Clock } from '../base/clock.js';
import type { Config } from '../base/config/schema.js';
import { mailDomainOf } from './domain.js';
import { createResendTransport } from './resend.js';
import type { MailTransport } from './types.js';

export interface ConfiguredTransport extends MailTransport {
  /** Connects and signs in, and sends nothing. */
  verify?(): Promise<unknown>;
}

/** The configured transport, or null when mail is to be held in the console. */
export async function openTransport(
  { mail, url }: Config,
  clock: Clock,
): Promise<ConfiguredTransport | null> {
  if (mail.resendApiKey !== undefined) {
    return createResendTransport({ apiKey: mail.resendApiKey, baseUrl: mail.resendUrl, clock });
  }
  if (mail.smtpUrl === undefined) return null;
  const { createSmtpTransport } = await import('./smtp.js');
  return createSmtpTransport({
    smtpUrl: mail.smtpUrl,
    domain: mailDomainOf(url),
    allowPlain: mail.dangerouslyAllowPlainSmtp,
  });
}
