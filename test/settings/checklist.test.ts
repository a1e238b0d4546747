import { join } from 'node:path';
import { expect, test } from 'vitest';
import { backUp } from '../../src/upkeep/backup.js';
import { temporaryFolder } from '../support/databases.js';
import { COMMAND, install } from '../support/installation.js';
import { startSmtp } from '../support/smtp.js';
import { enrol } from '../support/totp.js';
import { upkeep } from '../upkeep/populated.js';
import { SETTINGS, smtpFields, withAdministrator } from './steps.js';

test('each step ticks itself off, and the finished list stays away', async () => {
  const { site, admin } = await withAdministrator({ url: 'https://auth.example.com' });
  const overview = async () => (await admin.get('/admin')).text;
  expect(await overview()).toMatch(
    /1 of 6 done.*Done Set the public URL.*Problem Proxy An https URL means that a proxy/,
  );
  const steps = {
    'Set up mail': async () => admin.submit(`${SETTINGS}/mail`, smtpFields(await startSmtp())),
    'Add your first app': () =>
      site.services.apps.add({ name: 'wiki', url: 'https://wiki.example.com' }, COMMAND),
    'Bring in a second person': () => admin.submit('/admin/invites/new', { username: 'ben' }),
    'Add a second factor': () => enrol(site, admin),
  };
  for (const [step, take] of Object.entries(steps)) {
    expect(await overview()).toContain(`To do ${step}`);
    await take();
    expect(await overview()).toContain(`Done ${step}`);
  }
  await backUp(upkeep(site.storage), join(temporaryFolder(), 'backup'));
  expect(await overview()).not.toContain('Getting started');
  await site.db.sql.deleteFrom('audit').execute();
  expect(await overview()).not.toContain('Getting started');
});

test('a dismissed list is gone from every instance, and its checks remain', async () => {
  const { site, admin } = await withAdministrator({ env: 'development' });
  expect((await admin.get('/admin')).text).toMatch(/0 of 6 done.*Warning Settings Development mode/);
  await admin.submit('/admin/checklist/dismiss');
  const other = await (await install({ database: site.storage })).signIn('admin@example.com');
  expect((await other.get('/admin')).text).not.toContain('Getting started');
  expect((await admin.get('/admin/checks')).text).toContain('Warning Settings Development mode');
  expect(await site.events('checklist.dismissed')).toHaveLength(1);
});
