import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hashToken } from '../../src/base/secrets.js';
import { linkIn } from '../support/installation.js';
import { serve } from '../support/processes.js';
import { startSmtp } from '../support/smtp.js';
import { createVisitor } from '../support/visitor.js';

const PASSWORDS = {
  setup: 'lantern moss quarry violin',
  console: 'harbour tulip anvil meadow',
  command: 'walnut ferry cinder oboe',
  wrong: 'gravel plume orchid tandem',
  typedAsIdentifier: 'juniper-kettle-osprey-loom',
  refused: 'zq7#kv!x',
  reset: 'copper heron saddle drizzle',
  changed: 'thimble glacier parsnip ode',
};

/** The secret as it was sent, and as careless code might have written it down. */
function spellingsOf(secret) {
  const bytes = /^[\w-]{43}$/.test(secret) ? Buffer.from(secret, 'base64url') : Buffer.from(secret);
  const asForm = String(new URLSearchParams({ secret })).slice('secret='.length);
  return [secret, encodeURIComponent(secret), asForm, bytes, bytes.toString('hex'), bytes.toString('base64')];
}

function filesIn(folder) {
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));
}

test.for([
  ['sent by SMTP', true],
  ['held in the console', false],
])(
  'with mail %s, the only secret in the data folder or the log is the printed setup link',
  async ([, isSent]) => {
    const smtp = isSent ? await startSmtp() : undefined;
    const server = await serve({ env: { POSTERN_LOG_LEVEL: 'debug', POSTERN_SMTP_URL: smtp?.url } });
    const secrets = new Set(Object.values(PASSWORDS));
    const noted = (link) => {
      secrets.add(link.slice(-43));
      return link;
    };
    async function notingSecrets(request) {
      const response = await fetch(request);
      const cookiesAndPage = `${response.headers.getSetCookie()} ${await response.clone().text()}`;
      for (const [token] of cookiesAndPage.matchAll(/(?<=="?)[\w-]{43}(?=[;"])/g)) secrets.add(token);
      return response;
    }
    const [ada, ben] = [createVisitor(notingSecrets, server.url), createVisitor(notingSecrets, server.url)];
    async function submit(browser, target, fields, status = 303) {
      const answer = await browser.submit(target, fields);
      expect(answer.status, answer.text).toBe(status);
      return answer;
    }

    const opened = new Set();
    async function nextLink(to) {
      if (smtp) return noted(linkIn(await smtp.next(to)));
      const findUnopened = async () =>
        (await ada.get(`/admin/mail?q=${to}`)).html
          .match(/\/admin\/mail\/[\w-]+/g)
          ?.find((path) => !opened.has(path));
      await expect.poll(findUnopened).toBeDefined();
      const path = await findUnopened();
      opened.add(path);
      return noted((await submit(ada, path, {}, 200)).copyable);
    }

    const email = 'ben@example.com';
    await submit(ada, noted(server.setupLink), { email: 'ada@example.com', password: PASSWORDS.setup });
    const added = await submit(ada, '/admin/accounts/new', { email, password: PASSWORDS.console });
    await submit(ben, '/login', { identifier: email, password: PASSWORDS.wrong }, 401);
    await submit(ben, '/login', { identifier: PASSWORDS.typedAsIdentifier, password: PASSWORDS.wrong }, 401);
    await submit(ben, '/login', { identifier: email, password: PASSWORDS.console });

    await submit(ben, '/login/link', { email });
    const magicLink = await nextLink(email);
    await ben.get(`${magicLink}/mangled`);
    await ben.get(`/login?again=1&rd=${encodeURIComponent(magicLink)}`);
    await ben.post(magicLink);
    await submit(ben, magicLink);
    expect((await ben.get(magicLink)).status).toBe(400);

    await submit(ben, '/forgot-password', { email });
    const resetLink = await nextLink(email);
    await submit(ben, resetLink, { password: PASSWORDS.refused }, 400);
    await submit(ben, resetLink, { password: PASSWORDS.reset });
    await submit(ben, '/account/password', { password: PASSWORDS.changed });
    await submit(ben, '/account/email', { email: 'sato@example.org' });
    await submit(ben, await nextLink('sato@example.org'));
    noted((await submit(ada, added.location.replace(/\?.*/, '/link'), {}, 200)).copyable);

    const commands = [
      await server.command(['user', 'add', 'cy@example.com', '--password-stdin'], PASSWORDS.command),
      await server.command(['user', 'link', 'cy@example.com']),
    ];
    expect(commands.map(({ code }) => code)).toEqual([0, 0]);
    noted(commands[1].stdout.trim());

    const whileRunning = filesIn(server.env.POSTERN_DATA_DIR);
    server.child.kill('SIGTERM');
    const { stdout, stderr } = await server.finished();
    const places = [
      ...Object.entries(whileRunning),
      ...Object.entries(filesIn(server.env.POSTERN_DATA_DIR)),
      ...stdout.split('\n').map((line) => [line, Buffer.from(line)]),
      ['standard error', Buffer.from(stderr + commands.map((command) => command.stderr).join())],
    ];
    const placesOf = (secret) =>
      places
        .filter(([, content]) => spellingsOf(secret).some((spelling) => content.includes(spelling)))
        .map(([place]) => place);

    // The search is worth something only if it holds the cookies, and can see into the WAL and the debug log.
    expect([...secrets]).toEqual(expect.arrayContaining([...ada.cookies.values(), ...ben.cookies.values()]));
    expect(placesOf(hashToken(ben.cookies.get('postern_session')))).toEqual(['postern.db-wal', 'postern.db']);
    expect(placesOf('/link/{token}')).toContainEqual(expect.stringContaining('"level":"debug"'));

    expect([...secrets].flatMap((secret) => placesOf(secret).map((place) => ({ secret, place })))).toEqual([
      {
        secret: server.setupLink.slice(-43),
        place: expect.stringContaining('There is no administrator yet.'),
      },
    ]);
  },
);
