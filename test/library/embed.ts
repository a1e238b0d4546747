import { expect, onTestFinished } from 'vitest';
import { createPostern } from '../../src/index.js';
import { emptyDatabase } from '../support/databases.js';
import { QUICK_PASSWORDS, recordingLogger } from '../support/installation.js';
import { createVisitor } from '../support/visitor.js';

/** Postern as a host app has it: through the public API alone. Visitors' paths are on the host's origin. */
export async function embed({ url = 'http://localhost:3000/auth', mail, ...options } = {}, send) {
  const mails = [];
  const logger = recordingLogger();
  const postern = await createPostern({
    url,
    logger,
    passwords: QUICK_PASSWORDS,
    mail: { transport: { send: async (one) => mails.push(one) }, ...mail },
    ...(await emptyDatabase()),
    ...options,
  });
  onTestFinished(postern.close);
  const direct = (request) => postern.fetch(request, { clientAddress: '198.51.100.1' });
  const visitor = () => createVisitor(send ?? direct, new URL(url).origin);

  /** Signs an account or a participant in by a one-time link, which needs no working host. */
  async function signIn(person, browser = visitor()) {
    const link = await postern[`${person.kind}s`].issueLink(person.id);
    const helper = createVisitor(direct, url);
    expect((await helper.submit(link.url)).status).toBe(303);
    for (const [name, value] of helper.cookies) browser.cookies.set(name, value);
    return browser;
  }

  async function addGuest(slug, email = 'ann@example.com') {
    if (!(await postern.spaces.find(slug))) await postern.spaces.add({ slug, name: slug, state: 'open' });
    return postern.participants.register(slug, { name: 'Ann', email });
  }

  async function mailNumber(count) {
    await expect.poll(() => mails.length).toBeGreaterThanOrEqual(count);
    return mails[count - 1];
  }

  return { postern, logs: logger.lines, mails, mailNumber, visitor, signIn, addGuest };
}

export const cookieOf = (browser) => [...browser.cookies].map((pair) => pair.join('=')).join('; ');
