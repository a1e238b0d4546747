import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import * as openid from 'openid-client';
import { expect, onTestFinished } from 'vitest';
import { temporaryFolder } from '../support/databases.js';
import { start } from '../support/processes.js';
import { APACHE_MODULES, programs } from '../support/programs.js';

/**
 * An app on openid-client, at another site than Postern's. `/in` signs in with the parameters that it is given,
 * and `/out` signs out. `register` gets its origin and returns what "postern client add --json" printed.
 */
export async function startNodeApp(register) {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  const { issuer, client_id, client_secret } = await register(url);
  const execute = [openid.allowInsecureRequests, openid.enableNonRepudiationChecks];
  const config = await openid.discovery(new URL(issuer), client_id, client_secret, undefined, { execute });
  const app = { url, config, tokens: undefined };
  let checks;

  const pages = {
    async '/in'({ url: asked }) {
      checks = {
        pkceCodeVerifier: openid.randomPKCECodeVerifier(),
        expectedState: openid.randomState(),
        expectedNonce: openid.randomNonce(),
      };
      return openid.buildAuthorizationUrl(config, {
        redirect_uri: `${url}/callback`,
        scope: 'openid profile email groups',
        state: checks.expectedState,
        nonce: checks.expectedNonce,
        code_challenge: await openid.calculatePKCECodeChallenge(checks.pkceCodeVerifier),
        code_challenge_method: 'S256',
        ...Object.fromEntries(new URL(asked).searchParams),
      });
    },
    async '/callback'(request) {
      app.tokens = await openid.authorizationCodeGrant(config, request, checks);
      // On to yet another origin, which a form-action that named only the redirect URI would block.
      return new URL(`http://home.localhost:${server.address().port}/`);
    },
    '/': () => `Hello, ${app.tokens.claims().name}`,
    '/out': () =>
      openid.buildEndSessionUrl(config, {
        id_token_hint: app.tokens.id_token,
        post_logout_redirect_uri: `${url}/bye`,
      }),
    '/bye': () => 'Goodbye',
  };

  server.on('request', async (incoming, response) => {
    const { method, headers } = incoming;
    const body = method === 'POST' ? await text(incoming) : undefined;
    const request = new Request(url + incoming.url, { method, headers, body });
    const page = async () => pages[new URL(request.url).pathname]?.(request);
    const answer = await page().catch((error) => `Refused: ${error.error ?? error.message}`);
    if (answer instanceof URL) response.writeHead(303, { Location: answer.href }).end();
    else response.writeHead(200, { 'Content-Type': 'text/html' }).end(`<h1>${answer}</h1>`);
  });
  return app;
}

const MODULES = 'mpm_event authn_core authz_core authz_user auth_openidc include'.split(' ');
const DOCUMENTED = /```apache\n(.*?)```/s.exec(
  readFileSync(new URL('../../docs/oidc.md', import.meta.url), 'utf8'),
)[1];

/** Apache with the configuration from the docs, around a page that greets whoever it has signed in. */
export async function startApache(url, { issuer, client_id, client_secret }) {
  const folder = temporaryFolder();
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'page'), '<h1>Apache greets <!--#echo var="REMOTE_USER" --></h1>');
  writeFileSync(join(folder, 'bye'), '<h1>Goodbye</h1>');
  const documented = DOCUMENTED.replaceAll('https://auth.example.com', issuer)
    .replaceAll('https://files.example.com', url)
    .replace('CLIENT_ID', client_id)
    .replace('CLIENT_SECRET', client_secret);
  writeFileSync(
    join(folder, 'config'),
    `${MODULES.map((name) => `LoadModule ${name}_module ${APACHE_MODULES}/mod_${name}.so`).join('\n')}
Listen ${new URL(url).host}
ServerName 127.0.0.1
User #65534
Group #65534
PidFile pid
ErrorLog log
DocumentRoot .
${documented}
<Directory />
  Options Includes
  ForceType text/html
  SetOutputFilter INCLUDES
</Directory>
<Location /bye>
  AuthType None
  Require all granted
</Location>
`,
  );
  // With -X it is one process, so nothing outlives the test.
  const running = start(programs.apache.path, ['-X', '-d', folder, '-f', 'config']);
  // A killed Apache would leave its shared memory and semaphores behind.
  onTestFinished(async () => {
    running.child.kill();
    await running.finished();
  });
  await expect
    .poll(() =>
      fetch(`${url}/bye`).then(
        ({ status }) => status,
        () => running.stderr,
      ),
    )
    .toBe(200);
}
