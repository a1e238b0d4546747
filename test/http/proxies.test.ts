import { expect, test } from 'vitest';
import { install } from '../support/installation.js';

const guess = (browser) => browser.submit('/login', { identifier: 'ann', password: 'wrong' });
const via = (address, forwardedFor) => ({ address, headers: { 'x-forwarded-for': forwardedFor } });

test.each([
  ['203.0.113.9', '192.0.2.7', '203.0.113.9'],
  ['10.0.0.1', '192.0.2.7', '192.0.2.7'],
  ['::ffff:10.0.0.1', '::ffff:192.0.2.7', '192.0.2.7'],
  ['::1', '192.0.2.7:5123', '192.0.2.7'],
  ['10.0.0.1', '[2001:DB8::1]:443', '2001:db8::1'],
  ['10.0.0.1', '192.0.2.66, 192.0.2.7, 10.0.0.2', '192.0.2.7'],
  ['10.0.0.1', '10.0.0.3, 192.0.2.7', '192.0.2.7'],
  ['10.0.0.1', '192.0.2.66, unknown', '10.0.0.1'],
  ['10.0.0.1', '', '10.0.0.1'],
])('a request from %s, forwarded for "%s", is from %s', async (peer, forwardedFor, clientAddress) => {
  const { visitor, events } = await install({ trustedProxies: ['10.0.0.0/8', '::1'] });
  await guess(visitor(via(peer, forwardedFor)));
  expect(await events('sign_in.failed')).toMatchObject([{ clientAddress }]);
});

test('the operator is told once about a nearby proxy that is not trusted, and never about a stranger', async () => {
  const { visitor, logs, administrator } = await install();
  for (const peer of ['203.0.113.9', '172.17.0.1', '172.17.0.1'])
    await guess(visitor(via(peer, '192.0.2.7')));
  expect(logs.filter(({ level }) => level === 'warn')).toMatchObject([
    { proxy: '172.17.0.1', message: expect.stringContaining('POSTERN_TRUSTED_PROXIES') },
  ]);
  expect((await (await administrator()).get('/admin')).text).toContain('a proxy at 172.17.0.1');
});

test('an app that passes no client address is told once', async () => {
  const { app, logs } = await install();
  for (const path of ['/link/a', '/link/b']) await app.fetch(new Request(`http://localhost:8420${path}`));
  expect(logs.filter(({ message }) => message.includes('no clientAddress'))).toHaveLength(1);
});
