import { expect, test } from 'vitest';
import { followChanges } from '../../src/storage/changes.js';
import { group, person, withDirectory, withSlapd } from '../ldap/directory.js';
import { ANN, withProvider } from '../providers/steps.js';
import { installParty } from '../spaces/party.js';

/** `enter` gives the principal of someone who has signed in. Only their entries may leave the cache. */
async function expectOnlyTheirsDropped({ db, log }, enter) {
  const readChanges = followChanges(db, log);
  await readChanges();
  const principal = await enter();
  expect(new Set(await readChanges())).toEqual(new Set([principal.id]));
  return principal;
}

const principalOf = async (browser) => (await browser.session()).principal;

test("a guest's registration leaves the rest of the cache alone", async () => {
  const site = await installParty();
  await expectOnlyTheirsDropped(site, () => site.join().then(principalOf));
});

test('a sign-in at a provider that maps a group leaves the rest of the cache alone', async () => {
  const site = await withProvider({ provider: { groupMap: [{ value: 'eng', group: 'dev' }] } });
  await site.addLinked();
  await site.addAccount({ email: 'bob@example.com', password: undefined, groups: ['dev'] });
  const enter = async () => (await site.arrive({ ...ANN, groups: ['eng'] })).principal;
  expect((await expectOnlyTheirsDropped(site, enter)).groups).toEqual(['dev']);
});

withSlapd('a sign-in with a directory password', () => {
  test('leaves the rest of the cache alone', async () => {
    const site = await withDirectory([person('ann'), person('bob'), group('staff', 'ann', 'bob')]);
    await site.sync();
    const bob = await expectOnlyTheirsDropped(site, () => site.enter('bob').then(principalOf));
    expect(bob.groups).toEqual(['staff']);
  });
});
