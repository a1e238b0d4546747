// The packed file in real Next.js, SvelteKit and Fastify apps, built for production. The apps are the code of the
// guides in docs/, with the probes in this folder. One file holds them all, so that they share one install.
import { appendFileSync, existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { read, run } from '../package/installing.js';
import { arriveAt, fillIn, inChromium, press, reach } from '../support/chromium.js';
import { temporaryFolder } from '../support/databases.js';
import { linkIn, PASSWORD } from '../support/installation.js';
import { freePort } from '../support/ports.js';
import { start } from '../support/processes.js';
import { programs } from '../support/programs.js';
import { startSmtp } from '../support/smtp.js';
import {
  build,
  filesIn,
  guideOf,
  installWorkspace,
  makeApp,
  NEXT,
  SETUP_LINK,
  startApp,
  TSC,
  VITE,
} from './apps.js';

const SCRIPT = { accept: 'application/json' };
const ELSEWHERE = { origin: 'https://other.example' };
const SLOW = { timeout: 600_000 };

const setUpOf = (name) => /^## Set up\n(.*?)^## /ms.exec(guideOf(name))[1];

test.each(['next', 'sveltekit', 'fastify'])('the guide to %s sets up in at most 20 lines of code', (name) => {
  const section = setUpOf(name);
  const files = Object.values(filesIn(section));
  expect(files).toHaveLength(section.match(/^```\w/gm).length);
  expect(files.join('').trimEnd().split('\n').length).toBeLessThanOrEqual(20);
});

test('a clone installs no framework, and the example asks for the versions that are tested', () => {
  const { peerDependencies, version } = JSON.parse(read('package.json'));
  const { packages } = JSON.parse(read('package-lock.json'));
  expect(packages[''].peerDependencies).toEqual(peerDependencies);
  for (const name of Object.keys(peerDependencies)) {
    expect(packages[''].peerDependenciesMeta[name]).toEqual({ optional: true });
    expect(packages).not.toHaveProperty([`node_modules/${name}`]);
  }
  const example = JSON.parse(read('examples/next-app/package.json'));
  const { postern, ...wanted } = { ...example.dependencies, ...example.devDependencies };
  const tested = JSON.parse(read('.ci/frameworks/package.json')).dependencies;
  expect(postern).toBe(`file:../../postern-${version}.tgz`);
  for (const [name, range] of Object.entries(wanted)) expect(range).toBe(`^${tested[name]}`);
});

async function signInByChromium(page, { origin }, path = '/') {
  await page.goto(origin + path);
  expect(page.url()).toBe(`${origin}/auth/login?${new URLSearchParams({ rd: path })}`);
  await page.locator('[name=identifier]').fill('ann@example.com');
  await page.locator('[name=password]').fill(PASSWORD);
  await press(page, 'Sign in');
  await page.waitForURL(origin + path);
}

async function csrfTokenOf(visitor) {
  return (await visitor.get('/auth/api/session')).json().csrfToken;
}

/** Calls Postern's own API as the administrator. */
async function create(ann, what, body) {
  const headers = { 'content-type': 'application/json', 'x-csrf-token': await csrfTokenOf(ann) };
  const answer = await ann.request(`/auth/api/${what}`, {
    method: 'POST',
    headers,
    body: JSON.stringify(body),
  });
  expect(answer.status, answer.html).toBeLessThan(300);
  return answer.json();
}

/** What every host has to get right: one instance, the real client address, and OpenID Connect's form posts. */
async function checkMount(app, root) {
  const forged = { 'x-forwarded-for': '203.0.113.9', 'x-postern-arrival': '{"peerAddress":"203.0.113.9"}' };
  expect(app.stdout).not.toMatch(/not trusted|no clientAddress/);
  expect((await app.visitor().post('/auth/login', {}, forged)).status).toBe(403);
  expect(await app.waitFor(/"route":"\/auth\/login","status":403.*/)).toContain('"client":"127.0.0.1"');

  const client = await app.command(
    root,
    'client',
    'add',
    'wiki',
    '--redirect-uri',
    'https://wiki.example.com/back',
  );
  const { client_id, client_secret } = client;
  const post = (path, fields) =>
    fetch(`${app.origin}/auth/oidc/${path}`, {
      method: 'POST',
      body: new URLSearchParams({ client_id, client_secret, ...fields }),
    });
  const { access_token: token } = await (await post('token', { grant_type: 'client_credentials' })).json();
  expect(await (await post('introspect', { token })).json()).toMatchObject({ active: true });
  expect((await post('revoke', { token })).status).toBe(200);
  expect(app.stdout.match(new RegExp(SETUP_LINK, 'g'))).toHaveLength(1);
}

/** The host's pages have the security headers, and Postern's keep their own. */
async function checkHeaders(ann, path) {
  const { headers } = await ann.get(path);
  expect(headers.get('x-frame-options')).toBe('DENY');
  expect(headers.get('content-security-policy')).toMatch(/^default-src 'self'.*script-src 'self' '/);
  const own = await ann.get('/auth/account/settings');
  expect(own.headers.get('content-security-policy')).toMatch(/^default-src 'none'/);
}

async function checkNextGuards(app, ann) {
  await checkHeaders(ann, '/probe/admin');
  const stranger = app.visitor();
  const wanted = '/probe/admin?q=a%26b';
  const refused = await stranger.get(wanted, { 'x-postern-arrival': '{"path":"/forged"}' });
  expect(refused.location).toBe(`${app.origin}/auth/login?${new URLSearchParams({ rd: wanted })}`);
  expect(refused.html).not.toContain('The secret');
  const page = await ann.get(wanted, { 'sec-fetch-site': 'cross-site' });
  expect(page.text).toContain('The secret of admins');
  expect(page.headers.get('cache-control')).toContain('no-store');

  const { key } = await create(ann, 'keys', { name: 'reporter', permissions: ['reports'] });
  const withKey = { authorization: `Bearer ${key}` };
  expect((await stranger.get(wanted, withKey)).status).toBe(404);
  const report = (visitor, headers) =>
    visitor.request('/api/reports', { method: 'POST', body: 'Fine', headers });
  expect((await report(stranger, withKey)).json()).toEqual({ by: 'reporter', report: 'Fine' });
  expect((await report(stranger, SCRIPT)).json().code).toBe('sign_in_required');
  expect((await report(ann, SCRIPT)).json().code).toBe('forbidden');
  expect((await ann.get('/probe/spaces/party', SCRIPT)).status).toBe(401);

  const form = { note: 'é', csrf_token: await csrfTokenOf(ann) };
  const saved = await ann.post('/probe/form', form);
  expect(saved.json()).toEqual({ note: 'é', services: 'function' });
  expect(saved.headers.get('cache-control')).toBe('no-store');
  expect((await ann.post('/probe/form', { note: 'é' }, SCRIPT)).json().code).toBe('csrf_invalid');
  expect((await ann.post('/probe/form', form, { ...SCRIPT, ...ELSEWHERE })).json().code).toBe(
    'foreign_origin',
  );

  // As a browser without JavaScript posts an action. Next.js lets both of the refused ones through.
  const body = new FormData();
  body.set(/name="(\$ACTION_ID_\w+)"/.exec((await stranger.get('/probe/action')).html)[1], '');
  const act = (visitor, headers) => visitor.request('/probe/action', { method: 'POST', body, headers });
  const own = { origin: app.origin, referer: `${app.origin}/probe/action` };
  expect((await act(ann, own)).location).toMatch('/probe/action?by=');
  expect((await act(stranger, own)).location).toBe(`${app.origin}/auth/login?rd=%2Fprobe%2Faction`);
  for (const headers of [{}, { ...ELSEWHERE, 'x-forwarded-host': 'other.example' }]) {
    expect(await act(ann, headers)).toMatchObject({ status: 404, location: null });
  }
}

/** Has the dev server load the app's Postern file again, which must give the instance that it had. */
async function checkReload(app, file) {
  appendFileSync(file, "\nconsole.log('Loaded again');");
  const isReloaded = async () =>
    (await app.visitor().get('/auth/login')) && app.stdout.includes('Loaded again');
  await expect.poll(isReloaded, { timeout: 90_000, interval: 500 }).toBe(true);
  expect((await app.visitor().get(await app.waitFor(SETUP_LINK))).status).toBe(200);
  expect(app.stdout.match(new RegExp(SETUP_LINK, 'g'))).toHaveLength(1);
}

describe.skipIf(!programs.frameworks.path)('the packed file', () => {
  let root;
  beforeAll(async () => {
    root = await installWorkspace();
  }, SLOW.timeout);
  afterAll(() => rmSync(root, { recursive: true, force: true }));

  inChromium('in Next.js', (newPage) => {
    const guide = filesIn(guideOf('next'));

    test(
      'the example builds with no configuration, and takes a newcomer from sign-up to an action',
      SLOW,
      async () => {
        const [port, smtp] = [await freePort(), await startSmtp()];
        const [withNonce] = /export const proxy = securityHeaders\(postern, .*?(?=```)/s.exec(
          guideOf('next'),
        );
        const added = {
          'app/api/reports/route.ts': guide['app/api/reports/route.ts'],
          'proxy.ts': guide['proxy.ts'].replace(/export const .*/s, () => withNonce),
        };
        const folder = makeApp(
          join(root, 'example'),
          ['examples/next-app', 'test/frameworks/next'],
          added,
          port,
        );
        await build(folder, NEXT);
        const env = { SMTP_URL: smtp.url, MAIL_FROM: 'club@example.com' };
        const app = await startApp(folder, [join('..', NEXT), 'start', '-H', '127.0.0.1'], port, env);
        await checkNextGuards(app, await app.setUp());

        const page = await newPage();
        await page.goto(app.origin, { waitUntil: 'networkidle' });
        await arriveAt(page, 'Sign in');
        await page.getByLabel('Your email address').fill('ben@example.com');
        await page.getByRole('button', { name: 'Sign up' }).click();
        await page.getByRole('status').waitFor();
        await page.goto(linkIn(await smtp.next('ben@example.com')));
        await page.locator('[name=name]').fill('Ben');
        await page.locator('[name=password]').fill(PASSWORD);
        await page.locator('[name=password]').press('Enter');
        await page.waitForURL(/\/profile/, { waitUntil: 'networkidle' });
        await arriveAt(page, 'Hello, Ben');
        await press(page, 'Sign out');

        await page.waitForLoadState('networkidle');
        await page.getByLabel('Email address or username').fill('ben@example.com');
        await page.getByLabel('Password').fill('wrong');
        await page.getByRole('button', { name: 'Sign in' }).click();
        await page.locator('form [role=alert]').waitFor();
        await fillIn(page, { Password: PASSWORD }, 'Sign in');
        await page.waitForLoadState('networkidle');
        await page.getByLabel('Your name').fill('Benedict');
        await page.getByRole('button', { name: 'Save' }).click();
        await reach(page, 'Hello, Benedict');
        expect((await page.request.get(`${app.origin}/probe/admin`)).status()).toBe(404);

        // With the session gone, the router leaves for the sign-in page, from an action and from a link.
        await page.context().clearCookies();
        await press(page, 'Save');
        expect(page.url()).toBe(`${app.origin}/auth/login?rd=%2Fprofile`);
        await page.goto(app.origin, { waitUntil: 'networkidle' });
        await press(page, 'Profile');
        expect(page.url()).toBe(`${app.origin}/auth/login?rd=%2Fprofile`);
        // Last, so that it sees whether Next.js's request to itself, after that action, was taken for a proxy's.
        await checkMount(app, root);
      },
    );

    function makeGuideApp(name, port, files) {
      const layout = 'export default ({ children }: any) => <html lang="en"><body>{children}</body></html>;';
      const common = { 'app/layout.tsx': layout, 'tsconfig.json': read('examples/next-app/tsconfig.json') };
      return makeApp(join(root, name), ['test/frameworks/next'], { ...common, ...files }, port);
    }

    test("the guide's app works as standalone output, away from its node_modules", SLOW, async () => {
      const port = await freePort();
      const folder = makeGuideApp('standalone', port, guide);
      await build(folder, NEXT);
      const deployed = join(temporaryFolder(), 'deployed');
      renameSync(join(folder, '.next/static'), join(folder, '.next/standalone/standalone/.next/static'));
      renameSync(join(folder, '.next/standalone'), deployed);
      const app = await startApp(join(deployed, 'standalone'), ['server.js'], port);
      await checkNextGuards(app, await app.setUp());
      await checkMount(app, root);
      const page = await newPage();
      await signInByChromium(page, app);
      await reach(page, 'Hello, Ann');
      const built = join(deployed, 'node_modules/postern/dist');
      const workers = readdirSync('dist', { recursive: true }).filter((file) => file.endsWith('-worker.js'));
      for (const file of workers) {
        const { stderr } = await start(process.execPath, [join(built, file)]).finished();
        expect(stderr, `${file} belongs in src/library/worker-files.ts`).not.toContain('Cannot find');
      }
    });

    test('one instance survives hot reload', SLOW, async () => {
      const port = await freePort();
      const folder = makeGuideApp('next-dev', port, filesIn(setUpOf('next')));
      const app = await startApp(folder, [join('..', NEXT), 'dev', '-H', '127.0.0.1'], port);
      await checkReload(app, join(folder, 'lib/postern.ts'));
    });
  });

  inChromium('in SvelteKit', (newPage) => {
    function makeGuideApp(name, port, preferred) {
      const { 'svelte.config.js': config, ...guide } = filesIn(guideOf('sveltekit'));
      const files = {
        ...guide,
        ...preferred,
        'svelte.config.js': config.replace('kit: {', 'kit: { experimental: { remoteFunctions: true },'),
        'tsconfig.json':
          '{ "extends": "./.svelte-kit/tsconfig.json", "compilerOptions": { "strict": true } }',
      };
      return makeApp(join(root, name), ['test/frameworks/sveltekit'], files, port);
    }

    async function checkGuards(app, ann) {
      const [stranger, { origin }] = [app.visitor(), app];
      expect((await stranger.get('/__data.json?q=a%26b&x-sveltekit-invalidated=01', SCRIPT)).json()).toEqual({
        type: 'redirect',
        location: `${origin}/auth/login?${new URLSearchParams({ rd: '/?q=a%26b' })}`,
      });
      await checkHeaders(ann, '/');
      expect((await ann.get('/')).headers.get('cache-control')).toBe('no-store');
      expect((await stranger.get('/%61pi', SCRIPT)).json().code).toBe('sign_in_required');
      expect((await ann.get('/api', SCRIPT)).json().code).toBe('forbidden');
      const { key } = await create(ann, 'keys', { name: 'reporter', permissions: ['reports'] });
      expect((await stranger.get('/api', { authorization: `Bearer ${key}` })).json().kind).toBe('service');

      const send = async (method, headers) =>
        (await ann.request('/api', { method, headers: { ...SCRIPT, ...headers } })).json();
      expect(await send('PUT', { origin })).toBe('ann@example.com');
      expect(await send('PUT', { 'x-csrf-token': await csrfTokenOf(ann) })).toBe('ann@example.com');
      expect(await send('PUT', {})).toMatchObject({ code: 'csrf_invalid' });
      expect(await send('PUT', ELSEWHERE)).toMatchObject({ code: 'foreign_origin' });
      expect([await send('POST', { origin }), await send('POST', ELSEWHERE)]).toEqual([
        'ann@example.com',
        null,
      ]);

      // SvelteKit's own check is off, yet a form with no guard is as safe as before.
      expect((await ann.post('/notes?/open')).location).toBe('/about');
      expect((await ann.post('/notes?/guarded')).location).toBe('/notes');
      for (const path of ['/notes?/open', '/auth/../notes?/open', '/auth/oidc/token/more']) {
        for (const type of [
          'application/x-www-form-urlencoded',
          'Multipart/Form-Data; boundary=x',
          'text/plain',
        ]) {
          for (const from of [ELSEWHERE, { origin: 'null' }, {}]) {
            const answer = await ann.request(path, {
              method: 'POST',
              body: 'a=b',
              headers: { 'content-type': type, ...from },
            });
            expect([answer.status, answer.html]).toEqual([
              403,
              'Cross-site POST form submissions are forbidden',
            ]);
          }
        }
      }
      expect((await ann.post('/auth/logout', { csrf_token: await csrfTokenOf(ann) }, ELSEWHERE)).status).toBe(
        403,
      );
    }

    test("the guide's app type-checks, prerenders, guards and signs in", SLOW, async () => {
      const port = await freePort();
      const folder = makeGuideApp('sveltekit', port);
      await build(folder, VITE);
      expect(existsSync(join(folder, 'build/prerendered/about.html'))).toBe(true);
      await run(folder, [...TSC, '--skipLibCheck']);
      const app = await startApp(folder, ['build'], port);
      await checkGuards(app, await app.setUp());
      await checkMount(app, root);

      const page = await newPage();
      await signInByChromium(page, app);
      await reach(page, 'Hello, Ann');
      await page.waitForLoadState('networkidle');
      await page.getByRole('button', { name: 'Save' }).click();
      await reach(page, 'Notes');
      await page.getByRole('button', { name: 'Ask' }).click();
      await expect.poll(() => page.locator('output').innerText()).toBe('ann@example.com');

      await page.context().clearCookies();
      await page.reload({ waitUntil: 'networkidle' });
      await press(page, 'Ask');
      expect(page.url()).toBe(`${app.origin}/auth/login?rd=%2Fnotes`);
      await page.close();
      app.child.kill('SIGTERM');
      expect((await app.finished()).code).toBe(0);
    });

    test('one instance survives hot reload', SLOW, async () => {
      const port = await freePort();
      const folder = makeGuideApp('sveltekit-dev', port, filesIn(setUpOf('sveltekit')));
      const app = await startApp(
        folder,
        [join('..', VITE), 'dev', '--host', '127.0.0.1', '--port', port],
        port,
      );
      await checkReload(app, join(folder, 'src/lib/server/postern.ts'));
    });
  });

  inChromium('in Fastify', (newPage) => {
    test("the guide's app compiles and signs in", SLOW, async () => {
      const port = await freePort();
      const folder = makeApp(
        join(root, 'fastify'),
        ['test/frameworks/fastify'],
        filesIn(guideOf('fastify')),
        port,
      );
      const flags = '--strict --skipLibCheck --module nodenext --target es2023 --types node'.split(' ');
      await run(folder, [...TSC, ...flags, 'app.ts', 'types.ts']);
      const app = await startApp(folder, ['app.js'], port);
      await app.setUp();
      await checkMount(app, root);
      const page = await newPage();
      await signInByChromium(page, app, '/?q=a%26b');
      expect(await page.locator('body').innerText()).toBe('Hello, Ann');
    });
  });
});
