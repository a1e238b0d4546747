import { expect } from 'vitest';
import { appCookieValue } from '../../src/auth/core/sessions/app-cookie.js';
import { COMMAND, install } from '../support/installation.js';

/**
 * Ann with a session, an app's cookie and an API key, all in the cache of `site`. `other` is a second instance on the
 * same storage. `checks` are calls of `authenticate`, whose answer is the very same object while it is cached.
 */
export async function installWarm(database, settings = {}) {
  const site = await install({ database, ...settings });
  const other = await install({ database: site.storage, ...settings });
  const { authenticate, apps, apiKeys, groups } = site.services;
  await groups.add({ name: 'staff', permissions: ['wiki:read'] }, COMMAND);
  const ann = await site.addAccount({ username: 'ann', name: 'Ann', groups: ['staff'] });
  const browser = await site.signIn();
  const { session } = await browser.session();
  const app = await apps.add({ name: 'Wiki', url: 'https://wiki.example.com' }, COMMAND);
  const { key } = await apiKeys.add({ name: 'robot', permissions: ['wiki:read'] }, COMMAND);
  const appCookie = appCookieValue(site.keys, app, { kind: 'account', id: session.id });
  const checks = {
    session: () =>
      authenticate({ type: 'sessionCookie', kind: 'account', value: browser.cookies.get('postern_session') }),
    appCookie: () => authenticate({ type: 'appCookie', app, value: appCookie }),
    key: () => authenticate({ type: 'apiKey', value: key }),
    app: () => apps.atOrigin(app.url),
  };
  return { site, other, ann, browser, app, appCookie, checks, held: await warm(checks) };
}

/** Runs each check until it is cached, and returns what the cache holds. */
export async function warm(checks) {
  const held = {};
  for (const [name, check] of Object.entries(checks)) {
    await check();
    await check();
    held[name] = await check();
    expect(held[name], name).not.toBeNull();
    expect(await check(), name).toBe(held[name]);
  }
  return held;
}

/** The names of the checks that are still answered with what `held` has. */
export async function stillCached(checks, held) {
  const names = [];
  for (const [name, check] of Object.entries(checks)) if ((await check()) === held[name]) names.push(name);
  return names;
}
