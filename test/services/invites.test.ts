import { expect, test } from 'vitest';
import { createInviteService } from '../../src/services.js';

function overMap(options) {
  const rows = new Map();
  const time = { now: 0 };
  const repository = {
    insert: async (invite) => void rows.set(invite.tokenHash, { ...invite }),
    find: async (hash) => rows.get(hash),
    async markUsed(hash, at) {
      if (rows.get(hash).usedAt !== null) return false;
      rows.get(hash).usedAt = at;
      return true;
    },
    deleteExpired: async (until) =>
      [...rows].filter(([hash, { expiresAt }]) => expiresAt <= until && rows.delete(hash)).length,
  };
  return { rows, time, ...createInviteService({ repository, clock: () => time.now, ...options }) };
}

const KIM = { username: 'kim', createdBy: 'ann' };

test('an invite is stored without its token, validated freely, and used once', async () => {
  const { create, validate, markUsed, rows } = overMap();
  const { invite, token } = await create({ ...KIM, email: ' Kim@Example.com' });
  expect(invite).toMatchObject({ ...KIM, email: 'kim@example.com', expiresAt: 7 * 86_400_000 });
  expect(JSON.stringify([...rows])).not.toContain(token);
  expect([await validate(token), await validate(token)]).toEqual([invite, invite]);
  expect((await Promise.all([markUsed(token), markUsed(token)])).sort()).toEqual([false, true]);
  await expect(validate(token)).rejects.toMatchObject({ code: 'link_used' });
});

test('an unknown or expired token is refused, and clean-up counts what it deletes', async () => {
  const { create, validate, markUsed, cleanUp, time } = overMap({ lifetimeMs: 1000 });
  const [{ token }] = [await create(KIM), await create(KIM)];
  time.now = 1000;
  const fresh = await create(KIM);
  await expect(validate(token)).rejects.toMatchObject({ code: 'link_expired' });
  await expect(validate(fresh.invite.tokenHash)).rejects.toMatchObject({ code: 'link_unknown' });
  expect([await markUsed(token), await markUsed('x')]).toEqual([false, false]);
  expect([await cleanUp(1), await cleanUp(), await cleanUp()]).toEqual([0, 2, 0]);
  expect(await markUsed(fresh.token)).toBe(true);
});

test('a bad username or address stores nothing', async () => {
  const { create, rows } = overMap();
  for (const field of ['username', 'email'])
    await expect(create({ ...KIM, [field]: 'a b' })).rejects.toMatchObject({ field });
  expect(rows.size).toBe(0);
});
