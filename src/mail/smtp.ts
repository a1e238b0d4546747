import nodemailer from 'nodemailer';
import { rootMessage } from '../base/errors.js';
import { isLoopbackHost } from '../base/network.js';
import { DeliveryFailure } from './delivery-failure.js';
import { withoutBrackets } from './domain.js';
import type { MailTransport } from './types.js';

interface SmtpOptions {
  smtpUrl: string;
  /** The host of the public URL. Relays often refuse a greeting of "localhost". */
  domain: string;
  allowPlain: boolean;
}

function describeFailure(error: unknown): DeliveryFailure {
  const {
    code,
    responseCode = 0,
    command,
  } = error as { code?: string; responseCode?: number; command?: string };
  const advice =
    command === 'STARTTLS' && responseCode >= 500
      ? ' The relay offers no TLS; see mail.dangerouslyAllowPlainSmtp.'
      : '';
  // Only a 5xx about this very mail is final. A refused greeting, password or sender is the operator's to mend.
  const isPermanent =
    responseCode >= 500 &&
    responseCode !== 530 &&
    command !== 'MAIL FROM' &&
    (code === 'EENVELOPE' || code === 'EMESSAGE');
  return new DeliveryFailure(rootMessage(error) + advice, { isPermanent });
}

export function createSmtpTransport({
  smtpUrl,
  domain,
  allowPlain,
}: SmtpOptions): MailTransport & { verify(): Promise<unknown> } {
  const { protocol, hostname, port, username, password } = new URL(smtpUrl);
  const secure = protocol === 'smtps:';
  // Nobody can listen in on loopback, and a local relay seldom has a certificate for it.
  const isLocal = isLoopbackHost(hostname);
  const transporter = nodemailer.createTransport({
    host: withoutBrackets(hostname),
    port: Number(port) || (secure ? 465 : 587),
    secure,
    requireTLS: !secure && !isLocal && !allowPlain,
    tls: { rejectUnauthorized: !isLocal },
    auth: username ? { user: decodeURIComponent(username), pass: decodeURIComponent(password) } : undefined,
    name: domain,
    connectionTimeout: 10_000,
    greetingTimeout: 10_000,
    socketTimeout: 20_000,
    disableFileAccess: true,
    disableUrlAccess: true,
  });

  return {
    verify: () => transporter.verify().catch((error: unknown) => Promise.reject(describeFailure(error))),
    async send({ id, from, to, subject, text, html }) {
      try {
        await transporter.sendMail({
          from,
          to: { name: '', address: to },
          subject,
          text,
          html,
          messageId: `<${id}@${domain}>`,
          headers: { 'Auto-Submitted': 'auto-generated' },
        });
      } catch (error) {
        throw describeFailure(error);
      }
    },
  };
}
