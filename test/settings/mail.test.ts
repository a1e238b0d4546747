import { join } from 'node:path';
import { expect, test } from 'vitest';
import { acceptLostSecret } from '../../src/instance/lost-secret.js';
import { backUp } from '../../src/upkeep/backup.js';
import { examine } from '../../src/upkeep/doctor/doctor.js';
import { restore } from '../../src/upkeep/restore.js';
import { rotateSecret } from '../../src/upkeep/rotation.js';
import { emptyDatabase, temporaryFolder } from '../support/databases.js';
import { COMMAND, install } from '../support/installation.js';
import { freePort } from '../support/ports.js';
import { startSmtp } from '../support/smtp.js';
import { secretIn, upkeep } from '../upkeep/populated.js';
import { SETTINGS, smtpFields, withAdministrator } from './steps.js';

const MAIL = `${SETTINGS}/mail`;
const SECRET = 'hush#/ %41:@$word';
const LOGIN = { user: 'relay@example.com', smtpPassword: SECRET };

const startRelay = () =>
  startSmtp({
    authOptional: false,
    onAuth: ({ username, password }, _session, done) =>
      password === SECRET ? done(null, { user: username }) : done(new Error(`No such password: ${password}`)),
  });

async function withRelay(settings) {
  const [{ site, admin }, smtp] = [await withAdministrator(settings), await startRelay()];
  const saved = await admin.submit(MAIL, smtpFields(smtp, { ...LOGIN, 'mail.from': 'club@example.com' }));
  expect(saved.location).toContain(`${MAIL}/test`);
  return { site, admin, smtp };
}

test('a saved transport sends the test mail and the mail that was held, and can be removed', async () => {
  const [{ site, admin }, smtp] = [await withAdministrator(), await startRelay()];
  await admin.submit('/admin/invites/new', { username: 'ben', email: 'ben@example.com' });
  await admin.submit(MAIL, smtpFields(smtp, { ...LOGIN, 'mail.from': 'club@example.com' }));
  expect((await admin.submit(`${MAIL}/test`, { email: 'admin@example.com' })).location).toContain(
    'testMailSent',
  );
  await site.deliver();
  expect(smtp.inbox.map(({ to, user, headers }) => [to, user, headers.get('from').text])).toEqual([
    ['admin@example.com', LOGIN.user, 'club@example.com'],
    ['ben@example.com', LOGIN.user, 'club@example.com'],
  ]);
  await admin.submit(MAIL, { transport: 'none' });
  expect(site.services.outbox.hasTransport).toBe(false);
});

test('the password is in no page, row, log line or listing', async () => {
  const { site, admin, smtp } = await withRelay();
  const seen = [
    await admin.get(SETTINGS),
    await admin.get(MAIL),
    await admin.submit(MAIL, smtpFields(smtp, { ...LOGIN, port: 'x' })),
    await site.db.sql.selectFrom('settings').selectAll().execute(),
    await site.events(),
    await site.services.settings.list(),
    site.logs,
  ];
  expect(JSON.stringify(seen)).not.toContain('hush');
});

test('the stored password is kept only for the same server and user', async () => {
  const { site, admin, smtp } = await withRelay();
  const { smtpUrl } = site.config.mail;
  const otherPort = new URL((await startRelay()).url).port;
  for (const change of [{ host: 'localhost' }, { port: otherPort }, { security: 'tls' }, { user: 'other' }]) {
    const answer = await admin.submit(MAIL, smtpFields(smtp, { user: LOGIN.user, ...change }));
    expect(answer.text).toContain('Type the password again');
  }
  expect((await admin.submit(MAIL, smtpFields(smtp, { user: LOGIN.user }))).status).toBe(303);
  expect(site.config.mail.smtpUrl).toBe(smtpUrl);
});

test.each(['', 'smtp://localhost', 'localhost:25', 'a@localhost', 'localhost/?proxy=1'])(
  'the host %j is refused',
  async (host) => {
    const { admin } = await withAdministrator();
    expect((await admin.submit(MAIL, { transport: 'smtp', host })).text).toContain('Give only the name');
  },
);

test('a failed test says why, in the terms of the page', async () => {
  const { site, admin, smtp } = await withRelay();
  await admin.submit(MAIL, smtpFields(smtp, { ...LOGIN, smtpPassword: 'mistyped' }));
  const { text } = await admin.submit(`${MAIL}/test`, { email: 'admin@example.com' });
  expect(text).toContain('Check the user and password in the mail settings in the console.');
  expect(text).not.toContain('mistyped');
  expect(await site.events('settings.mail_tested')).toMatchObject([{ detail: { accepted: false } }]);
});

test('the log, the list of mail and doctor name the console as the source of a stored transport', async () => {
  const { site, admin, smtp } = await withRelay({ url: `http://localhost:${await freePort()}` });
  await admin.submit(MAIL, smtpFields(smtp, { ...LOGIN, smtpPassword: 'mistyped' }));
  await admin.submit('/admin/invites/new', { email: 'ben@example.com' });
  await site.deliver();
  const load = () => ({ config: site.services.settings.given, warnings: [] });
  for (const seen of [
    site.logs,
    (await admin.get('/admin/mail')).text,
    (await examine(load, site.clock)).filter(({ check }) => check === 'mail'),
  ]) {
    expect(JSON.stringify(seen)).toContain('password in the mail settings in the console.');
    expect(JSON.stringify(seen)).not.toContain('POSTERN_SMTP_URL');
  }
});

test('advice names the transport and the sender each where it is set', async () => {
  const smtp = await startSmtp({ onMailFrom: (_from, _session, done) => done(new Error('Not you')) });
  const { admin } = await withAdministrator({ mail: { smtpUrl: smtp.url } });
  await admin.submit(MAIL, { 'mail.from': 'club@example.com' });
  expect((await admin.submit(`${MAIL}/test`, { email: 'admin@example.com' })).text).toContain(
    'the user in POSTERN_SMTP_URL, send as the sender in the console.',
  );

  const other = await withAdministrator();
  await other.admin.submit(MAIL, smtpFields(smtp));
  const { text } = await other.admin.submit(`${MAIL}/test`, { email: 'admin@example.com' });
  expect(text).toContain('send as the sender in the console.');
});

test('an administrator who signs in only by mail can neither break it nor remove it', async () => {
  const { site, admin, smtp } = await withRelay();
  expect((await admin.submit(`${SETTINGS}/methods`, { 'methods.magicLink': 'on' })).status).toBe(303);
  const { smtpUrl } = site.config.mail;
  const broken = await admin.submit(MAIL, smtpFields(smtp, { ...LOGIN, smtpPassword: 'mistyped' }));
  expect(broken.text).toContain('a test mail to you failed');
  expect((await admin.submit(MAIL, { transport: 'none' })).text).toContain('no way to sign in');
  expect(site.config.mail.smtpUrl).toBe(smtpUrl);
});

test('a transport that is given keeps the stored one out, and one that cannot be opened stops nothing', async () => {
  const { site } = await withRelay();
  expect((await install({ database: site.storage })).config.mail.smtpUrl).toBeUndefined();
  const smtpCertificate = join(temporaryFolder(), 'missing.pem');
  const again = await install({ database: site.storage, transport: null, mail: { smtpCertificate } });
  expect(again.services.settings.problems().get('mail.smtpUrl')).toContain('cannot be read');
});

test('the transport outlives a rotation and a restore, and goes with a lost secret', async () => {
  const { site, smtp } = await withRelay();
  await site.close();
  await rotateSecret(upkeep(site.storage));
  const file = join(temporaryFolder(), 'backup');
  await backUp(upkeep(site.storage), file);
  const empty = await emptyDatabase();
  const storage = { ...empty, secret: secretIn(site.storage) };
  await restore(upkeep(storage), file);
  const restored = await install({ database: storage, transport: null });
  await restored.services.settings.sendTestMail('ann@example.com', COMMAND);
  expect(smtp.inbox).toMatchObject([{ user: LOGIN.user }]);
  await restored.close();

  expect((await acceptLostSecret(upkeep(empty), { isConfirmed: true })).settings).toEqual(['mail.smtpUrl']);
  const after = await install({ database: empty, transport: null });
  expect((await after.services.settings.list()).map(({ name }) => name)).toEqual(['mail.from']);
});
