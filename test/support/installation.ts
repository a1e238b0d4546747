import { onTestFinished } from 'vitest';
import { parseConfig } from '../../src/base/config/parse.js';
import { wire } from '../../src/instance/wiring.js';
import { createApp } from '../../src/web/app.js';
import { unusedDatabase } from './databases.js';
import { reuseKeyPairs } from './key-pairs.js';
import { createVisitor } from './visitor.js';

export const PASSWORD = 'lantern moss quarry violin';
export const COMMAND = { kind: 'command' };
export const FIREFOX = 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0';

/** Cheap hashes and no word lists. Tests of either set their own. */
export const QUICK_PASSWORDS = { minStrength: 0, cores: 3, argon2: { memoryKib: 1024, iterations: 1 } };

export function linkIn(mail) {
  return /https?:\/\/\S+\/[\w-]{43}\b/.exec(mail.text)?.[0];
}

export function recordingLogger() {
  const lines = [];
  const at = (level) => (fields, message) => lines.push({ level, message, ...fields });
  return { lines, debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}

/**
 * A whole Postern with no socket, a clock that moves only when told, and no background work but what
 * `deliver` does. It is closed when the test ends. All other options are settings.
 *
 * - `database`: "sqlite", "postgres", "redis", or the `storage` of an earlier installation, to open it again.
 * - `isServer`: false opens it as a command would.
 * - `transport`: replaces the one that collects into `mails`. Null leaves it to the settings.
 */
export async function install({
  database = 'sqlite',
  isServer = true,
  transport,
  templates,
  ...settings
} = {}) {
  reuseKeyPairs();
  const storage = typeof database === 'string' ? await unusedDatabase(database) : database;
  const config = parseConfig(
    { ...storage, ...settings, passwords: { ...QUICK_PASSWORDS, ...settings.passwords } },
    {},
  );
  let now = Date.UTC(2030, 0, 15, 12);
  const log = recordingLogger();
  const mails = [];
  const collector = { send: async (mail) => mails.push(mail) };
  const instance = await wire(config, {
    log,
    clock: () => now,
    templates,
    transport: transport === undefined ? collector : transport,
  });
  let closing;
  const close = () => (closing ??= instance.close());
  onTestFinished(close);
  if (isServer) await instance.claimStores();
  const app = await createApp(instance);
  let visitors = 0;

  /** A new browser, at an address of its own unless given one. */
  function visitor({ address = `198.51.100.${++visitors % 250}`, headers } = {}) {
    return createVisitor((request) => app.fetch(request, address), config.url, {
      'user-agent': FIREFOX,
      ...headers,
    });
  }

  /** Does the background work that is due, and returns the mail that it sent. */
  async function deliver() {
    const before = mails.length;
    await instance.work.requests();
    await instance.work.mail();
    return mails.slice(before);
  }

  const addAccount = (fields = {}) =>
    instance.services.accounts.add({ email: 'ann@example.com', password: PASSWORD, ...fields }, COMMAND);

  /** A new browser that has signed in by password. */
  async function signIn(identifier = 'ann@example.com', fields = {}) {
    const browser = visitor();
    const answer = await browser.submit(config.paths.login, { identifier, password: PASSWORD, ...fields });
    if (answer.status !== 303) throw new Error(`Sign-in failed: ${answer.status} ${answer.text}`);
    return browser;
  }

  return {
    ...instance,
    app,
    storage,
    emitter: instance.events,
    logs: log.lines,
    mails,
    close,
    advance: (ms) => (now += ms),
    visitor,
    deliver,
    addAccount,
    signIn,
    /** Adds admin@example.com and signs it in. */
    async administrator() {
      await addAccount({ email: 'admin@example.com', groups: ['admins'] });
      return signIn('admin@example.com');
    },
    /** Audit rows, oldest first. */
    events: async (event) => (await instance.services.audit.list({ event, pageSize: 1000 })).items.reverse(),
  };
}
