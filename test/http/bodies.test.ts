import { expect, test } from 'vitest';
import { install, PASSWORD } from '../support/installation.js';

const streamed = (source, headers) => ({
  method: 'POST',
  duplex: 'half',
  body: new ReadableStream(source),
  headers,
});

test('a body may be 64 KiB, and not a byte more', async () => {
  const browser = await (await install()).administrator();
  const { csrfToken } = await browser.session();
  const ofSize = (bytes) =>
    browser.post('/account/name', { a: 'x'.repeat(bytes - 2) }, { 'x-csrf-token': csrfToken });
  expect((await ofSize(65_536)).status).toBe(303);
  expect((await ofSize(65_537)).status).toBe(413);
});

test.each([{}, { 'content-length': '10' }, { 'content-length': '99999999999' }])(
  'an endless body with %j is cut off',
  async (headers) => {
    const browser = (await install()).visitor();
    const endless = streamed({ pull: (stream) => stream.enqueue(new Uint8Array(4096)) }, headers);
    expect((await browser.request('/login', endless)).status).toBe(413);
  },
);

test.each([
  ['application/x-www-form-urlencoded', 'a=&', ''],
  [
    'multipart/form-data; boundary="x"',
    '--x\r\nContent-Disposition: form-data; name="a"\r\n\r\n\r\n',
    '--x--',
  ],
])('a form in %s may have 10,000 fields, however large a body is allowed', async (type, field, end) => {
  const browser = await (await install({ limits: { bodyBytes: 2 ** 20 } })).administrator();
  const headers = { 'content-type': type, 'x-csrf-token': (await browser.session()).csrfToken };
  const withFields = (count) =>
    browser.request('/account/name', { method: 'POST', headers, body: field.repeat(count) + end });
  expect([(await withFields(10_000)).status, (await withFields(10_001)).status]).toEqual([303, 413]);
});

test('JSON nested thousands deep is refused, in the API and in a passkey’s answer', async () => {
  const { administrator, logs } = await install();
  const browser = await administrator();
  const { csrfToken } = await browser.session();
  const headers = { 'content-type': 'application/json', 'x-csrf-token': csrfToken };
  for (const deep of [
    '['.repeat(10_000) + ']'.repeat(10_000),
    `${'{"a":'.repeat(3500)}1${'}'.repeat(3500)}`,
  ]) {
    for (const [path, body] of [
      ['/api/login', deep],
      ['/api/login', `{"identifier": ${deep}, "password": ""}`],
      ['/api/spaces', `{"slug": "a", "name": "A", "fields": [{"default": ${deep}}]}`],
      ['/api/spaces/a/participants', `{"name": "A", "email": "a@example.com", "answers": {"a": ${deep}}}`],
    ]) {
      const answer = await browser.request(path, { method: 'POST', headers, body });
      expect([path, answer.status, answer.json().code]).toEqual([path, 400, 'input_invalid']);
    }
    const { flow } = (await browser.post('/login/passkey/options', { csrf_token: csrfToken })).json();
    // Unescaped, so that it fits in a body.
    const body = `passkey_flow=${flow}&passkey_credential={"id":${deep},"response":${deep}}`;
    const asForm = { ...headers, 'content-type': 'application/x-www-form-urlencoded' };
    expect((await browser.request('/login/passkey', { method: 'POST', headers: asForm, body })).status).toBe(
      401,
    );
  }
  expect(logs.filter(({ level }) => level === 'error')).toEqual([]);
});

test('a body that breaks off is a 400', async () => {
  const broken = streamed({ pull: (stream) => stream.error(new Error('The connection was lost')) });
  expect((await (await install()).visitor().request('/login', broken)).status).toBe(400);
});

test('a multipart form signs in, with its files ignored', async () => {
  const { addAccount, visitor } = await install();
  await addAccount();
  const browser = visitor();
  const body = new FormData();
  body.append('identifier', new Blob(['a file']), 'name.txt');
  const fields = {
    ...(await browser.get('/login')).hidden,
    identifier: 'ann@example.com',
    password: PASSWORD,
  };
  for (const [name, value] of Object.entries(fields)) body.append(name, value);
  expect((await browser.request('/login', { method: 'POST', body })).status).toBe(303);
});

test('a body that the host app has already read fails with the cause', async () => {
  const { app } = await install();
  const request = new Request('http://localhost:8420/login', { method: 'POST', body: 'a=b' });
  await request.text();
  expect(await (await app.fetch(request, '192.0.2.7')).text()).toContain('before any body parser');
});
