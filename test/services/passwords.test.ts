import { expect, test } from 'vitest';
import { createPasswordService } from '../../src/services.js';

test.each([
  [undefined, '$argon2id$v=19$m=19456,t=2,p=1$'],
  [{ argon2: { memoryKib: 2048, iterations: 3, parallelism: 2 } }, '$argon2id$v=19$m=2048,t=3,p=2$'],
  [{ algorithm: 'bcrypt', bcryptCost: 10 }, '$2b$10$'],
])('with %j, hashes are salted and begin %s', async (options, prefix) => {
  const { hash, verify, isOutdated } = createPasswordService(options);
  const stored = await hash('pässword');
  expect(stored.slice(0, prefix.length)).toBe(prefix);
  expect(await hash('pässword')).not.toBe(stored);
  expect([await verify('pässword', stored), await verify('password', stored)]).toEqual([true, false]);
  expect(isOutdated(stored, 'pässword')).toBe(false);
  expect(createPasswordService().isOutdated(stored, 'pässword')).toBe(options !== undefined);
});

test('a missing or unreadable hash is false, not an error', async () => {
  const { verify } = createPasswordService();
  for (const stored of [null, '', 'plain', '$argon2id$broken'])
    expect(await verify('plain', stored)).toBe(false);
});

test('a cost out of bounds is refused by name', () => {
  expect(() => createPasswordService({ bcryptCost: 99 })).toThrow('bcryptCost');
});
