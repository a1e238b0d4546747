import { pbkdf2Sync, scryptSync } from 'node:crypto';
import * as argon2 from '@node-rs/argon2';
import bcrypt from 'bcrypt';
import { expect, test, vi } from 'vitest';
import { COMMAND } from '../support/installation.js';
import { importer, OLD_HASH, OLD_PASSWORD, said, sample } from './importer.js';

// The real Argon2, watched.
vi.mock('@node-rs/argon2', async (original) => {
  const real = await original();
  return { hash: real.hash, verify: vi.fn(real.verify) };
});

const annWith = (password_hash) => JSON.stringify([{ username: 'ann', password_hash }]);
const LONG = 'a hundred bytes long'.repeat(5);
const HEX = '0123456789abcdef0123456789abcdef';
const SAMPLES = JSON.parse(sample('password-hashes.json')).map(({ madeBy, password, hash }) => [
  madeBy,
  password,
  hash,
]);
// Made with "openssl passwd".
const CRYPT = [
  ['SHA-256-crypt of 32 bytes', HEX, '$5$salt$X4cVSGxnJKmADGJ7bd9tvCSnPbFrTlh50c5IMjWtlM1'],
  [
    'SHA-512-crypt of 64 bytes',
    HEX + HEX,
    '$6$salt$yd8K47743IJ7Pesdlm3Y5JmqFm9HUrOxdZ/5byjDHWggDn4kotto8eeVHouxxQjibOsyLs.zoTAr1U0hqEn8I1',
  ],
  [
    'SHA-crypt with rounds',
    'grüße aus köln',
    '$5$rounds=1200$pepper$BIS23r53x2guI2vQFOCY2LMdEOFKsJvs82iLhY2jXl3',
  ],
  ['apr1 beyond ASCII', 'grüße aus köln', '$apr1$pepper$sE9zbr6WAywQNrihMXBc4.'],
  ['MD5-crypt', HEX, '$1$pepper$tiZ4jnMD0nFiGmkMY5AF90'],
];

test.each([
  ...SAMPLES,
  ...CRYPT,
  ['bcrypt of 100 bytes', LONG, bcrypt.hashSync(LONG, 4)],
  [
    'Django scrypt',
    HEX,
    `scrypt$1024$salt$8$2$${scryptSync(HEX, 'salt', 64, { N: 1024, p: 2 }).toString('base64')}`,
  ],
  [
    'Django PBKDF2-SHA1',
    HEX,
    `pbkdf2_sha1$99$salt$${pbkdf2Sync(HEX, 'salt', 99, 20, 'sha1').toString('base64')}`,
  ],
  ['Argon2 in another order', OLD_PASSWORD, SAMPLES[10][2].replace('t=2,p=8', 'p=8,t=2')],
  ['Better Auth, typed with a ligature', OLD_PASSWORD.replace('t', 'ｔ'), SAMPLES[12][2]],
])('%s signs in with its old password, and is upgraded then', async (_name, password, hash) => {
  const { load, attempt, services } = await importer();
  expect((await load(annWith(hash))).problems).toEqual([]);
  expect(await attempt('ann', `!${password}`)).toBe(401);
  expect(await services.imports.countOutdatedHashes()).toBe(1);
  expect(await attempt('ann', password)).toBe(303);
  expect(await services.imports.countOutdatedHashes()).toBe(0);
  expect(await attempt('ann', password)).toBe(303);
  expect(await attempt('ann', password.slice(0, -1))).toBe(401);
});

test('everyone in an htpasswd file signs in', async () => {
  const { load, attempt } = await importer();
  await load(sample('users-crlf.htpasswd'));
  for (const name of ['ann', 'bo', 'cy', 'di']) expect(await attempt(name), name).toBe(303);
});

test('an htdigest password still works after the account is renamed', async () => {
  const { load, attempt, services } = await importer();
  await load(sample('users.htdigest'));
  await services.accounts.update((await services.accounts.find('ann')).id, { username: 'anna' }, COMMAND);
  expect(await attempt('anna', 'a wrong password')).toBe(401);
  expect(await attempt('anna')).toBe(303);
});

test('a cheap hash costs the same Argon2 work as an unknown account', async () => {
  const { load, attempt } = await importer();
  await load(annWith(OLD_HASH));
  argon2.verify.mockClear();
  await attempt('ann', 'a wrong password');
  await attempt('nobody', 'a wrong password');
  const [known, unknown] = argon2.verify.mock.calls;
  expect(known[0]).toMatch(/^\$argon2id/);
  expect(known).toEqual(unknown);
});

test.each([
  ['rqXexS6ZhobKA', 'DES crypt'],
  [SAMPLES[0][2].replace('$2y', '$2x'), '$2x$'],
  ['$y$j9T$salt$checksum', 'yescrypt'],
  ['$P$B12345678checksumchecksum12', 'phpass'],
  ['sha256$salt$0123abcd', 'single-round'],
  [HEX, 'bare MD5'],
  ['my secret words', 'plain text'],
  [SAMPLES[0][2].slice(0, -5), 'cut short'],
  [SAMPLES[5][2].replace('32768', '32767'), 'damaged'],
  [SAMPLES[0][2].replace('$05$', '$31$'), 'bcrypt hash has cost = 31'],
  [SAMPLES[2][2].replace('$5$', '$5$rounds=999999999$'), 'rounds = 999999999'],
  [SAMPLES[5][2].replace('32768', '16777216'), 'scrypt hash has N × r / 8'],
  [SAMPLES[6][2].replace('1000000', '2000000000'), 'iterations = 2000000000'],
  [SAMPLES[6][2].replace('1000000', '0'), 'iterations = 0'],
  [SAMPLES[10][2].replace('102400', '4194304'), 'Argon2 hash has m = 4194304'],
  [SAMPLES[10][2].replace('t=2', 't=5000'), 'm × t'],
])('%s is refused as %s, and is not quoted', async (hash, name) => {
  const report = await (await importer()).load(annWith(hash));
  expect(said(report.problems)).toEqual([expect.stringContaining(name)]);
  expect(JSON.stringify(report)).not.toContain(hash);
});

test('a password that is marked unusable makes an account with none', async () => {
  const { load, services } = await importer();
  await load(annWith('!unusable'));
  expect((await services.accounts.find('ann')).hasPassword).toBe(false);
});
