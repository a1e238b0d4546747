import { once } from 'node:events';
import express from 'express';
import { Hono } from 'hono';
import { expect, onTestFinished, test } from 'vitest';
import { loadConfig } from '../../src/base/config/load.js';
import { coversSubdomains } from '../../src/base/security-headers.js';
import * as forHono from '../../src/hono.js';
import * as forNode from '../../src/node.js';
import { embed } from './embed.js';

const url = 'https://example.com/auth';
const OWN = { 'X-Frame-Options': 'SAMEORIGIN' };

const HOSTS = {
  async Hono(postern, options) {
    const app = new Hono().use(forHono.securityHeaders(postern, options), forHono.mount(postern));
    app.get('/own', (c) => c.text('', 200, OWN));
    app.get('/away', () => Response.redirect(url));
    return async (path) => (await app.request(path)).headers;
  },
  async Express(postern, options) {
    const app = express().use(forNode.securityHeaders(postern, options), forNode.mount(postern));
    app.get('/own', (_req, res) => res.set(OWN).end());
    app.get('/away', (_req, res) => res.redirect(url));
    const server = app.listen(0, '127.0.0.1');
    await once(server, 'listening');
    onTestFinished(() => server.close().closeAllConnections());
    const origin = `http://127.0.0.1:${server.address().port}`;
    return async (path) => (await fetch(origin + path, { redirect: 'manual' })).headers;
  },
};

test.for(Object.keys(HOSTS))("%s: a host's pages get the headers that they do not set", async (name) => {
  const { postern } = await embed({ url, strictTransportSecurity: { includeSubDomains: true } });
  const headersAt = await HOSTS[name](postern);
  expect(Object.fromEntries(await headersAt('/away'))).toMatchObject({
    'content-security-policy': expect.stringMatching(/^default-src 'self';.* frame-ancestors 'none'$/),
    'strict-transport-security': 'max-age=31536000; includeSubDomains',
    'x-frame-options': 'DENY',
    'x-content-type-options': 'nosniff',
    'referrer-policy': 'strict-origin-when-cross-origin',
  });
  expect((await headersAt('/own')).get('x-frame-options')).toBe('SAMEORIGIN');

  let count = 0;
  const varying = await HOSTS[name](postern, () => ({
    contentSecurityPolicy: { 'script-src': [`'nonce-${++count}'`] },
  }));
  expect((await varying('/own')).get('content-security-policy')).toContain("script-src 'nonce-1'");
  expect((await varying('/own')).get('content-security-policy')).toContain("script-src 'nonce-2'");
  const ofPostern = await varying('/auth/login');
  expect(ofPostern.get('content-security-policy')).toMatch(/^default-src 'none'; script-src 'self';/);
  expect(ofPostern.get('strict-transport-security')).toContain('includeSubDomains');
});

test('directives replace, join or leave the policy, and X-Frame-Options follows it', async () => {
  const { postern } = await embed();
  const withPolicy = (contentSecurityPolicy) => postern.securityHeaders({ contentSecurityPolicy });
  const changed = withPolicy({ 'img-src': ['*'], 'form-action': false, 'base-uri': undefined, sandbox: [] });
  expect(changed['Content-Security-Policy']).toBe(
    "default-src 'self'; img-src *; object-src 'none'; base-uri 'none'; frame-ancestors 'none'; sandbox",
  );
  expect(changed).not.toHaveProperty('Strict-Transport-Security');
  expect(withPolicy(false)).not.toHaveProperty('Content-Security-Policy');
  expect(withPolicy({ 'frame-ancestors': ["'self'"] })['X-Frame-Options']).toBe('SAMEORIGIN');
  expect(withPolicy({ 'frame-ancestors': ['https://example.org'] })).not.toHaveProperty('X-Frame-Options');

  expect(() => withPolicy({ 'img-src': ['a;script-src'] })).toThrow(/img-src.0 must be one source/);
  expect(() => withPolicy({ 'img-src': ['a\r\nb'] })).toThrow(/must be one source/);
  expect(() => withPolicy({ 'img-src': ['self'] })).toThrow(/single quotes/);
  expect(() => withPolicy({ imgSrc: ['*'] })).toThrow(/imgSrc must be named like "script-src"/);
  expect(() => postern.securityHeaders({ csp: {} })).toThrow('securityHeaders(): options.csp is unknown');
});

test('both names of the setting extend HSTS, and the standard name wins', () => {
  const [NAME, OTHER] = [
    'POSTERN_STRICT_TRANSPORT_SECURITY_INCLUDE_SUB_DOMAINS',
    'POSTERN_HSTS_INCLUDE_SUBDOMAINS',
  ];
  const environments = [{}, { [NAME]: 'true' }, { [OTHER]: 'true' }, { [NAME]: 'false', [OTHER]: 'true' }];
  const covered = environments.map((one) => coversSubdomains(loadConfig(undefined, one).config));
  expect(covered).toEqual([false, true, true, false]);
});
