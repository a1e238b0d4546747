import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished } from 'vitest';

/** A real SMTP server on loopback, for as long as the test. Other options are smtp-server's. */
export async function startSmtp({ port = 0, ...options } = {}) {
  const inbox = [];
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    // Also silences the warning about its built-in certificate, which is fine on loopback.
    logger: false,
    async onData(stream, session, done) {
      // A sender that is killed halfway has delivered nothing.
      const parsed = await simpleParser(stream).catch(done);
      if (!parsed) return;
      const { subject, text, html, headers } = parsed;
      const to = session.envelope.rcptTo.map(({ address }) => address).join();
      inbox.push({
        to,
        subject,
        text,
        html,
        headers,
        greeting: session.hostNameAppearsAs,
        user: session.user,
      });
      done();
    },
    ...options,
  });
  server.on('error', () => {});
  await once(server.listen(port, '127.0.0.1'), 'listening');
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  const taken = new Set();

  return {
    url: `smtp://127.0.0.1:${server.server.address().port}`,
    inbox,
    /** Waits for the next mail to this address. */
    async next(to) {
      const find = () => inbox.find((mail) => mail.to === to && !taken.has(mail));
      await expect.poll(find).toBeDefined();
      const mail = find();
      taken.add(mail);
      return mail;
    },
  };
}
