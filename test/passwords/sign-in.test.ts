import { expect, test } from 'vitest';
import { onBothDatabases } from '../support/databases.js';
import { COMMAND, install, PASSWORD } from '../support/installation.js';

onBothDatabases('signing in by password', (database) => {
  test('every spelling of an address or a username reaches the one account', async () => {
    const { addAccount, signIn } = await install({ database });
    const { id } = await addAccount({ email: ' Ann@Bücher.Example', username: 'Zoé' });
    for (const typed of ['ann@bücher.example', ' ANN@xn--bcher-kva.example ', 'zoé', 'ZOE\u0301']) {
      expect((await (await signIn(typed)).session()).principal.id).toBe(id);
    }
  });

  test('every failure gets the same answer, and only the audit log has the reason', async () => {
    const { addAccount, services, visitor, events } = await install({ database });
    await addAccount();
    await addAccount({ email: 'bob@example.com', password: undefined });
    await services.accounts.disable((await addAccount({ email: 'cat@example.com' })).id, COMMAND);
    const browser = visitor();
    const answers = [];
    for (const name of ['ann', 'bob', 'cat', 'dan']) {
      const password = name === 'ann' ? 'not the password' : PASSWORD;
      const answer = await browser.submit('/login', { identifier: `${name}@example.com`, password });
      answers.push([answer.status, [...answer.headers], answer.html.replace(`${name}@`, '')]);
    }
    expect(answers).toEqual(Array(4).fill([401, answers[0][1], answers[0][2]]));
    expect(await browser.session()).toBeNull();
    expect((await events('sign_in.failed')).map(({ detail }) => detail.reason)).toEqual([
      'wrong_password',
      'no_password',
      'disabled',
      'unknown_account',
    ]);
  });
});

test.each([
  ['composed, typed decomposed', 'café on the corner', 'cafe\u0301 on the corner', 303],
  ['decomposed, typed composed', 'cafe\u0301 on the corner', 'café on the corner', 303],
  ['with a space at its end, typed with it', `${PASSWORD} `, `${PASSWORD} `, 303],
  ['with a space at its end, typed without', `${PASSWORD} `, PASSWORD, 401],
  ['in lower case, typed in capitals', PASSWORD, PASSWORD.toUpperCase(), 401],
  ['at 1,024 characters, typed whole', '🔑'.repeat(1024), '🔑'.repeat(1024), 303],
  ['at 1,024 characters, typed one short', '🔑'.repeat(1024), '🔑'.repeat(1023), 401],
])('a password set %s', async (_name, set, typed, status) => {
  const { addAccount, visitor } = await install();
  await addAccount({ password: set });
  const answer = await visitor().submit('/login', { identifier: 'ann@example.com', password: typed });
  expect(answer.status).toBe(status);
});

test('an empty field is pointed out and is not counted as a guess', async () => {
  const { visitor, events } = await install();
  const noName = await visitor().submit('/login', { identifier: ' ', password: PASSWORD });
  const noPassword = await visitor().submit('/login', { identifier: 'ann' });
  expect(noName.text).toContain('Enter an email address or a username.');
  expect(noPassword.text).toContain('Enter your password.');
  expect([noName.status, noPassword.status]).toEqual([400, 400]);
  expect(await events()).toEqual([]);
});

test('a password typed into the wrong field reaches neither the audit log nor the log', async () => {
  const { visitor, events, logs } = await install({ logLevel: 'debug' });
  await visitor().submit('/login', { identifier: PASSWORD, password: 'ann@example.com' });
  expect(await events()).toHaveLength(1);
  expect(JSON.stringify([await events(), logs])).not.toContain('lantern');
});

test('with passwords switched off, neither sign-in nor reset is offered or accepted', async () => {
  const { addAccount, visitor } = await install({ methods: { password: false } });
  await addAccount();
  const browser = visitor();
  const { html, hidden } = await browser.get('/login');
  expect(html).not.toContain('type="password"');
  const fields = { ...hidden, identifier: 'ann@example.com', email: 'ann@example.com', password: PASSWORD };
  for (const path of ['/login', '/forgot-password', `/reset-password/${'A'.repeat(43)}`]) {
    expect((await browser.post(path, fields)).status).toBe(403);
  }
});
