import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { parseConfig } from '../../src/base/config/parse.js';
import { addPasskey, createAuthenticator, tryPasskey } from '../support/authenticator.js';
import { COMMAND, install } from '../support/installation.js';
import { codeAt, enrol, STEP_MS } from '../support/totp.js';

export const NOW = Date.UTC(2030, 0, 15, 12);

export const upkeep = (settings) => ({ config: parseConfig(settings, {}), clock: () => NOW, actor: COMMAND });

export const secretIn = ({ dataDir }) => readFileSync(join(dataDir, 'master-secret'), 'utf8').trim();

/** Ann has a password, a passkey and two-step sign-in, and there is an API key. The mail about those is waiting. */
export async function populated(settings) {
  const site = await install(settings);
  const { id } = await site.addAccount({ name: 'Ann "Å" 🌲', data: { plan: 'Å' } });
  await site.services.claims.change({ kind: 'account', id }, { set: { quota: 5 } }, COMMAND);
  await site.services.claims.change({ kind: 'group', id: 'admins' }, { set: { roles: ['all'] } }, COMMAND);
  const owner = await site.signIn();
  const passkey = createAuthenticator();
  await addPasskey(owner, passkey);
  const { seed } = await enrol(site, owner);
  const { key } = await site.services.apiKeys.add({ name: 'sync', permissions: ['admin'] }, COMMAND);

  async function expectEveryWayIn(other) {
    const browser = await other.signIn();
    expect(await browser.session()).toBeNull();
    await browser.submit('/login/code', { code: codeAt(seed, other.advance(10 * STEP_MS)) });
    expect((await browser.session()).principal.name).toBe('Ann "Å" 🌲');
    expect(await (await tryPasskey(other, passkey)).browser.session()).not.toBeNull();
    expect((await other.visitor().get('/api/accounts', { 'x-api-key': key })).status).toBe(200);
  }
  return { ...site, owner, key, expectEveryWayIn };
}
