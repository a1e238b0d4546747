import { expect, test } from 'vitest';
import { textOf } from '../browser/steps.js';
import { arriveAt, fillIn, inChromium, press, reach } from '../support/chromium.js';
import { temporaryFolder } from '../support/databases.js';
import { startIndieAuthServer } from '../support/indieauth.js';
import { freePort } from '../support/ports.js';
import { startExample } from './example.js';

inChromium('the personal site example', (newPage) => {
  test('lets its owner publish, and nobody else', async () => {
    const provider = await startIndieAuthServer();
    const PORT = await freePort();
    const url = `http://localhost:${PORT}`;
    const server = await startExample('personal-site', {
      PORT,
      DATA_DIR: temporaryFolder(),
      ADMIN_ME: provider.url,
      DANGEROUSLY_ALLOW_LOCAL_SERVERS: 'true',
    });
    await server.waitFor(/Notes is at/);
    expect(server.stdout).not.toContain('/setup/');
    const page = await newPage({ viewport: { width: 360, height: 740 } });

    async function signInAs(me) {
      await page.goto(url);
      await press(page, 'Write a note');
      await arriveAt(page, 'Sign in');
      expect(await textOf(page)).toMatch(/^Sign in\s+Sign in with your website$/);
      await press(page, 'Sign in with your website');
      await fillIn(page, { 'Website address': me }, 'Continue');
      await press(page, 'Approve');
    }

    await signInAs(`${provider.url}ben`);
    await reach(page, 'This website has no access');
    await signInAs(provider.url);
    await arriveAt(page, 'Write a note');
    await fillIn(page, { Note: 'Hello, <web>.' }, 'Publish');
    await arriveAt(page, 'Notes');
    expect(await textOf(page)).toContain('Hello, <web>.');

    const { client_id } = provider.requests.find(({ key }) => key === '/auth').fields;
    expect(await (await fetch(client_id)).json()).toMatchObject({ client_id, client_name: 'Notes' });

    await press(page, 'Write a note');
    await press(page, 'Sign out');
    await page.goto(`${url}/admin`);
    await reach(page, 'Sign in');
  });
});
