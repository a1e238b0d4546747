import { randomUUID } from 'node:crypto';
import { type Clock, MINUTE_MS } from '../../base/clock.js';
import type { Config } from '../../base/config/schema.js';
import { rootMessage } from '../../base/errors.js';
import { senderOf } from '../../mail/domain.js';
import { mailWarnings, openTransport } from '../../mail/transport.js';
import type { Transport } from '../../mail/types.js';
import { failed, ok, type Verdict, warning } from './finding.js';

const TEST_TEXT = 'This is the test that was asked for with "postern doctor". Mail from Postern reaches you.';
const TOO_SLOW =
  'The relay did not answer within a minute. The server waits longer, but check the scheme, host and port in POSTERN_SMTP_URL.';

async function tryOut(
  transport: Transport,
  from: string,
  to: string | undefined,
  signal: AbortSignal,
): Promise<Verdict> {
  if (to !== undefined) {
    const content = { subject: 'A test from Postern', text: TEST_TEXT, html: `<p>${TEST_TEXT}</p>` };
    await transport.send({ id: randomUUID(), from, to, ...content }, signal);
    return ok(`A mail from ${from} to ${to} was accepted. See that it arrives, and not as spam.`);
  }
  if (transport.verify === undefined)
    return warning(
      'This transport can be checked only by sending. Add --mail-to ADDRESS, or send a test mail from Settings.',
    );
  await transport.verify(signal);
  return ok('The mail server accepts the connection. To send a test, add --mail-to ADDRESS.');
}

async function checkTransport(
  config: Config,
  clock: Clock,
  mailTo: string | undefined,
  running: Transport | null | undefined,
): Promise<Verdict[]> {
  const transport = running ?? (await openTransport(config, clock));
  if (transport === null) {
    const held =
      'Mail is held in the console. To send it, set up mail under Settings, or set POSTERN_SMTP_URL or POSTERN_RESEND_API_KEY.';
    return [mailTo === undefined ? warning(held) : failed(held)];
  }
  const from = senderOf(config);
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(new Error(TOO_SLOW)), MINUTE_MS);
  const verdict = await tryOut(transport, from, mailTo, patience.signal)
    .catch((error: unknown) => failed(`Mail cannot be sent. ${rootMessage(error)}`))
    .finally(() => clearTimeout(timer));
  return [verdict];
}

export function judgeMail(config: Config): Verdict[] {
  const { from, smtpUrl, resendApiKey } = config.mail;
  const lacksSender = from === undefined && (smtpUrl ?? resendApiKey) !== undefined;
  const sender = `The sender is ${senderOf(config)}. Unless you may send as that, set POSTERN_MAIL_FROM, or a sender under Settings.`;
  return [...(lacksSender ? [sender] : []), ...mailWarnings(config)].map(warning);
}

export async function checkMail(
  config: Config,
  clock: Clock,
  mailTo: string | undefined,
  running?: Transport | null,
): Promise<Verdict[]> {
  const verdicts = await checkTransport(config, clock, mailTo, running).catch((error: Error) => [
    failed(error.message),
  ]);
  return [...verdicts, ...judgeMail(config)];
}
