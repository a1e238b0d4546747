import { expect, test } from 'vitest';
import { DAY_MS } from '../../src/base/clock.js';
import { install, linkIn, PASSWORD } from '../support/installation.js';

test('a weak password is refused with the reason, and a strong one needs no digits or capitals', async () => {
  const { addAccount, signIn } = await install({
    passwords: { minStrength: undefined },
    brand: { name: 'Quillhavenworks' },
    url: 'https://id.brambleforthy.example',
  });
  await addAccount({ name: 'Annika Vestergaardsen' });
  const browser = await signIn();
  for (const [password, reason] of [
    ['kq7#vLx2!pZ', 'at least 12 characters. A few unrelated words make'],
    ['🔑🌲🐢🎻🧭🪨', 'at least 12 characters. A few unrelated words make'],
    ['x'.repeat(1025), 'at most 1024 characters'],
    ['abcdefghijklmnop', 'follows the keyboard or a sequence'],
    ['zzzzzzzzzzzzzzzz', 'repeats itself'],
    ['password1234', 'commonly used password'],
    ['vestergaardsen', 'built on your name'],
    ['quillhavenworks', 'built on your name'],
    ['brambleforthy', 'built on your name'],
  ]) {
    const { status, text, html } = await browser.submit('/account/password', { password });
    expect([status, text]).toEqual([400, expect.stringContaining(reason)]);
    expect(html).not.toContain(password);
  }
  for (const password of ['kq7#vLx2!pZr', 'heron gravel mitten oboe']) {
    expect((await browser.submit('/account/password', { password })).status).toBe(303);
  }
});

test('a change keeps this session, ends the others and the open links, and tells the owner', async () => {
  const { addAccount, signIn, visitor, deliver, events } = await install();
  await addAccount();
  const [here, elsewhere] = [await signIn(), await signIn()];
  await visitor().submit('/login/link', { email: 'ann@example.com' });
  const link = linkIn((await deliver())[0]);

  await here.submit('/account/password', { password: 'another long password' });
  expect(await here.session()).not.toBeNull();
  expect(await elsewhere.session()).toBeNull();
  expect((await visitor().get(link)).status).toBe(400);
  expect(await deliver()).toMatchObject([{ subject: expect.stringContaining('password was changed') }]);
  expect(await events('password.changed')).toHaveLength(1);
  await expect(signIn()).rejects.toThrow('401');
  await signIn('ann@example.com', { password: 'another long password' });
});

test('someone with no password adds one after signing in by link', async () => {
  const { addAccount, signIn, visitor, deliver } = await install();
  await addAccount({ password: undefined });
  const browser = visitor();
  await browser.submit('/login/link', { email: 'ann@example.com' });
  await browser.submit(linkIn((await deliver())[0]));
  expect((await browser.get('/account')).text).toContain('Not set');
  await browser.submit('/account/password', { password: PASSWORD });
  expect((await (await signIn()).session()).session.method).toBe('password');
});

test('a password field is masked, and says what it is for to a password manager', async () => {
  const { administrator, visitor } = await install();
  for (const [browser, path, purpose] of [
    [visitor(), '/login', 'current-password'],
    [await administrator(), '/account/password', 'new-password'],
  ]) {
    const [field] = /<input [^>]*name="password"[^>]*>/.exec((await browser.get(path)).html);
    expect(field).toContain('type="password"');
    expect(field).toContain(`autocomplete="${purpose}"`);
    expect(field).not.toMatch(/maxlength|readonly|onpaste/i);
  }
});

test('a password does not expire', async () => {
  const { addAccount, signIn, advance } = await install();
  await addAccount();
  advance(3650 * DAY_MS);
  expect((await (await signIn()).get('/account')).status).toBe(200);
});
