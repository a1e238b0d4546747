import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { serve, start } from '../support/processes.js';
import { bearer, sessionClient } from './client.js';

const DOC = readFileSync(new URL('../../docs/api.md', import.meta.url), 'utf8');

test.skipIf(spawnSync('python3', ['--version']).status !== 0)(
  'the documented Python service checks a token by signature and by asking Postern',
  { timeout: 120_000 },
  async () => {
    const server = await serve();
    const browser = server.visitor();
    await browser.submit(server.setupLink, {
      email: 'ada@example.com',
      name: 'Ada',
      password: 'lantern moss quarry violin',
    });
    const call = await sessionClient(browser);
    const newToken = async () => (await call('POST', '/token')).body.token;
    const TOKEN_KEY = (await server.command(['token-key'])).stdout.trim();
    const service = start('python3', ['-I', '-c', /```python\n(.*?)```/s.exec(DOC)[1]], {
      env: { POSTERN_URL: server.url, TOKEN_KEY, PORT: '0' },
    });
    const port = Number(await service.waitFor(/\d+\n/));
    const answersTo = (token) =>
      Promise.all(
        ['by-signature', 'by-asking'].map(async (path) => {
          const answer = await fetch(`http://127.0.0.1:${port}/${path}`, { headers: bearer(token) });
          return answer.ok ? answer.text() : answer.status;
        }),
      );

    const earlier = await newToken();
    expect(await answersTo(earlier)).toEqual([403, 403]);
    await call('PATCH', '/groups/admins', { permissions: ['admin', 'reports'] });
    const token = await newToken();
    expect(await answersTo(token)).toEqual(['Hello, Ada', 'Hello, Ada']);
    const [header, claims] = token.split('.');
    const none = Buffer.from('{"alg":"none"}').toString('base64url');
    for (const bad of ['', 'é', `${none}.${claims}.`, `${header}.${claims}.${earlier.split('.')[2]}`]) {
      expect(await answersTo(bad), bad).toEqual([401, 401]);
    }
    await call('POST', '/logout');
    expect(await answersTo(token)).toEqual(['Hello, Ada', 401]);
  },
);
