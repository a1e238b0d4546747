import { expect, onTestFinished, test, vi } from 'vitest';
import { createPostern } from '../../src/index.js';
import { emptyDatabase } from '../support/databases.js';
import { PASSWORD, QUICK_PASSWORDS, recordingLogger } from '../support/installation.js';
import { createVisitor } from '../support/visitor.js';

const url = 'http://localhost:8420';
const knowsBo = ({ password }) =>
  password === 'short' ? { email: 'bo@example.com', name: 'Bo', groups: ['staff'] } : null;

async function moving(check = knowsBo) {
  const [checkOldSystem, logger] = [vi.fn(check), recordingLogger()];
  const postern = await createPostern({
    ...(await emptyDatabase()),
    url,
    logger,
    passwords: QUICK_PASSWORDS,
    checkOldSystem,
  });
  onTestFinished(postern.close);
  const submit = (identifier, password = 'short') =>
    createVisitor((request) => postern.fetch(request, { clientAddress: '192.0.2.1' }), url).submit('/login', {
      identifier,
      password,
    });
  const attempt = async (...given) => (await submit(...given)).status;
  return { accounts: postern.accounts, checkOldSystem, logs: logger.lines, submit, attempt };
}

test('the old system is asked once, and the account is ours from then on', async () => {
  const { accounts, attempt, checkOldSystem } = await moving();
  expect(await attempt(' Bo ')).toBe(303);
  const bo = await accounts.find('bo');
  expect(bo).toMatchObject({ username: 'Bo', email: 'bo@example.com', groups: ['staff'] });
  expect([await attempt('bo@example.com'), await attempt('bo', 'wrong')]).toEqual([303, 401]);
  await accounts.remove(bo.id);
  expect([await attempt('bo'), await attempt('alias')]).toEqual([401, 401]);
  expect(checkOldSystem.mock.calls.map(([{ identifier }]) => identifier)).toEqual(['Bo', 'alias']);
});

test.each([
  ['removed', (accounts, id) => accounts.remove(id)],
  ['renamed', (accounts, id) => accounts.update(id, { email: 'rob@example.com', username: 'rob' })],
])('someone who was added by hand and then %s is not brought back', async (_name, change) => {
  const { accounts, attempt, checkOldSystem } = await moving();
  await change(accounts, (await accounts.add({ email: 'bo@example.com', username: 'Bo' })).id);
  expect([await attempt('bo'), await attempt('bo@example.com'), await attempt('alias')]).toEqual([
    401, 401, 401,
  ]);
  expect(checkOldSystem).toHaveBeenCalledTimes(1);
});

test('two first sign-ins at once share one account', async () => {
  const { attempt } = await moving();
  expect(await Promise.all([attempt('bo'), attempt('bo')])).toEqual([303, 303]);
});

test('guesses are limited before they reach the old system', async () => {
  const { attempt, checkOldSystem } = await moving();
  const statuses = await Promise.all(Array.from({ length: 8 }, () => attempt('bo', 'a guess')));
  expect(statuses.sort()).toEqual([...Array(5).fill(401), ...Array(3).fill(429)]);
  expect(checkOldSystem).toHaveBeenCalledTimes(5);
});

test('the old system cannot open or change an account that exists', async () => {
  const { accounts, attempt } = await moving();
  const before = await accounts.add({ email: 'bo@example.com', password: PASSWORD });
  expect([await attempt('bo'), await attempt('bo@example.com')]).toEqual([401, 401]);
  expect((await accounts.list()).items).toEqual([before]);
});

test.each([
  ['throws', ({ password }) => Promise.reject(new Error(`No answer for ${password}`))],
  ['gives something that is no account', () => new Response(null, { status: 401 })],
  ['gives someone else', () => ({ username: 'cy' })],
])('when it %s, that is a 503 and not a wrong password', async (_name, check) => {
  const { submit, logs, accounts } = await moving(check);
  expect(await submit('bo', PASSWORD)).toMatchObject({
    status: 503,
    text: expect.stringContaining('cannot check'),
  });
  expect(JSON.stringify(logs)).toContain('checkOldSystem failed');
  expect(JSON.stringify(logs)).not.toContain(PASSWORD);
  expect((await accounts.list()).items).toEqual([]);
});
