import { expect, test } from 'vitest';
import { linkIn } from '../support/installation.js';
import { freePort } from '../support/ports.js';
import { startSmtp } from '../support/smtp.js';
import { installWithAnn } from './sending.js';

const reply = (responseCode, message) => Object.assign(new Error(message), { responseCode });
const refusing = (code) => (_, __, done) => done(reply(code, 'Not today'));
const refusingData = (code) => (stream, _, done) =>
  stream.on('end', () => done(reply(code, 'Not today'))).resume();

/** Makes the first attempt at one sign-in mail. */
async function sendThrough(smtpUrl, { mail, ...settings } = {}) {
  const postern = await installWithAnn({ transport: null, mail: { smtpUrl, ...mail }, ...settings });
  await postern.queue();
  await postern.deliver();
  return postern;
}

test('a mail arrives with a text and an HTML part, and its link signs in', async () => {
  const { url, inbox } = await startSmtp();
  const { visitor, entry } = await sendThrough(url, { mail: { from: 'Café Zoë <door@example.com>' } });
  const [mail] = inbox;
  expect(mail.to).toBe('ann@example.com');
  expect(mail.headers.get('from').value).toEqual([{ name: 'Café Zoë', address: 'door@example.com' }]);
  expect(mail.headers.get('content-type').value).toBe('multipart/alternative');
  expect(mail.headers.get('auto-submitted')).toBe('auto-generated');
  expect(mail.html).toContain(`href="${linkIn(mail)}"`);
  expect((await visitor().submit(linkIn(mail))).status).toBe(303);
  expect((await entry()).status).toBe('sent');
});

test('the default sender is the name of the site at the public host', async () => {
  const { url, inbox } = await startSmtp();
  const name = 'Smith, "Jones" <& Co>';
  await sendThrough(url, { url: 'https://id.example.com', brand: { name } });
  expect(inbox[0].headers.get('from').value).toEqual([{ name, address: 'no-reply@id.example.com' }]);
});

test.each([
  ['https://id.example.com/auth', 'id.example.com'],
  ['http://127.0.0.1:8420', '[127.0.0.1]'],
  ['http://[::1]:8420', '[ipv6:::1]'],
])('at %s the relay is greeted as %s', async (publicUrl, greeting) => {
  const { url, inbox } = await startSmtp();
  await sendThrough(url, { url: publicUrl });
  expect(inbox).toMatchObject([{ greeting }]);
});

test.each([
  ['smtp', false],
  ['smtps', true],
])('%s signs in over TLS with the percent-decoded user and password', async (scheme, secure) => {
  const logins = [];
  const { url, inbox } = await startSmtp({
    secure,
    authOptional: false,
    onAuth({ username, password }, session, done) {
      logins.push({ username, password, isEncrypted: session.secure });
      done(null, { user: username });
    },
  });
  await sendThrough(url.replace('smtp://', `${scheme}://door%40example.com:p%2Fa%25s%23s@`));
  expect(logins).toEqual([{ username: 'door@example.com', password: 'p/a%s#s', isEncrypted: true }]);
  expect(inbox).toHaveLength(1);
});

test('while the server is down the console shows why and no body; once it is up the mail goes', async () => {
  const port = await freePort();
  const { administrator, retry, entry } = await sendThrough(`smtp://127.0.0.1:${port}`);
  const admin = await administrator();
  const whileDown = await admin.get('/admin/mail');
  expect(whileDown.text).toMatch(/ann@example.com.*Retrying.*ECONNREFUSED.*Attempts: 1/);
  const opened = await admin.submit(`/admin/mail/${(await entry()).id}`);
  expect(opened.text).toContain('cannot be opened');

  const { inbox } = await startSmtp({ port });
  await retry();
  expect(await entry()).toMatchObject({ status: 'sent', attempts: 2, lastError: null });
  expect(whileDown.html + opened.html).not.toContain(linkIn(inbox[0]).slice(-43));
});

test.each([
  ['an unknown recipient', 'failed', { onRcptTo: refusing(550) }],
  ['refused content', 'failed', { onData: refusingData(554) }],
  ['greylisting', 'retrying', { onRcptTo: refusing(451) }],
  ['a full disk', 'retrying', { onData: refusingData(452) }],
  ['a refused connection', 'retrying', { onConnect: (_, done) => done(reply(554, 'Not today')) }],
  ['a wrong password', 'retrying', { onAuth: refusing(535) }],
  ['a refused sender', 'retrying', { onMailFrom: refusing(553) }],
  ['a demand to sign in', 'retrying', { onMailFrom: refusing(530) }],
])('after %s the mail is %s, with the reason', async (_, status, behaviour) => {
  const { url } = await startSmtp({ onAuth: (_, __, done) => done(null, { user: 'door' }), ...behaviour });
  const { entry, rows, logs } = await sendThrough(url.replace('//', '//door:swordfish@'));
  expect(await entry()).toMatchObject({ status, lastError: expect.stringContaining('Not today') });
  expect((await rows())[0].sealed === null).toBe(status === 'failed');
  expect(logs).toMatchObject([{ level: 'error', error: expect.stringContaining('Not today') }]);
  expect(JSON.stringify(logs)).not.toContain('swordfish');
});
