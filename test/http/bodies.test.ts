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
