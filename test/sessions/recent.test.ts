import { expect, test } from 'vitest';
import { MINUTE_MS } from '../../src/base/clock.js';
import { install, PASSWORD } from '../support/installation.js';

test.each(['/account/password', '/account/email'])(
  '%s asks for a new sign-in after 15 minutes, and is returned to',
  async (path) => {
    const { administrator, advance } = await install();
    const browser = await administrator();
    advance(15 * MINUTE_MS - 1);
    const { hidden } = await browser.get(path);
    advance(1);
    const fields = { ...hidden, email: 'new@example.com', password: 'another long password' };
    const { location } = await browser.post(path, fields);
    expect((await browser.get(location)).heading).toBe('Confirm that it is you');
    const back = await browser.submit(location, { identifier: 'admin@example.com', password: PASSWORD });
    expect(back.location).toBe(`http://localhost:8420${path}`);
    expect((await browser.get(path)).status).toBe(200);
  },
);

test('an older session may still look, change its name and end other sessions', async () => {
  const { administrator, advance } = await install();
  const browser = await administrator();
  advance(15 * MINUTE_MS);
  expect((await browser.get('/admin/accounts')).status).toBe(200);
  expect((await browser.submit('/account/name', { name: 'Ada' })).location).toMatch('done=nameChanged');
  expect((await browser.submit('/account/sessions/revoke')).location).toMatch('done=sessionsRevoked');
});
