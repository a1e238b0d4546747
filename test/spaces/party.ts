import { COMMAND, install, linkIn } from '../support/installation.js';

export const ANN = { name: 'Ann', email: 'ann@example.com' };
export const BOB = { name: 'Bob', email: 'bob@example.com' };
export const REGISTER = '/spaces/party/register';
export const REQUEST_ACCESS = '/spaces/party/request-access';
export const DASHBOARD = '/participant/dashboard';

export const FIELDS = [
  { name: 'ideas', label: 'Gift ideas', type: 'longText' },
  { name: 'size', label: 'Size', type: 'text', required: true, default: 'M' },
  { name: 'reminders', label: 'Reminders', type: 'checkbox', default: true },
];

/** The code of the refusal that a page shows. */
export const refusalOf = ({ html }) => /data-error="(\w+)"/.exec(html)?.[1];

/** An installation with the open space "party". `space` changes its settings; the rest goes to `install`. */
export async function installParty({ space: settings, ...options } = {}) {
  const site = await install(options);
  const { spaces, participants } = site.services;
  const addSpace = (slug, more) => spaces.add({ slug, name: slug, state: 'open', ...more }, COMMAND);
  const details = [{ label: 'Date', value: '24 December' }];
  const space = await addSpace('party', { name: 'Winter party', details, ...settings });

  /** Posts with the token of another page, as from a form that was opened while there was still room. */
  async function register(fields, { slug = 'party', browser = site.visitor() } = {}) {
    const { hidden } = await browser.get('/participant/login');
    return browser.post(`/spaces/${slug}/register`, { ...hidden, ...fields });
  }

  async function newLink(email = ANN.email) {
    await site.visitor().submit(REQUEST_ACCESS, { email });
    return linkIn((await site.deliver()).at(-1));
  }

  /** Registers, and returns a browser that has used the welcome link. */
  async function join(fields = ANN, { slug, browser = site.visitor(), remember = '' } = {}) {
    await register(fields, { slug });
    await browser.submit(linkIn((await site.deliver()).at(-1)), { remember });
    return browser;
  }

  return {
    ...site,
    space,
    addSpace,
    register,
    newLink,
    join,
    change: (changes) => spaces.update('party', changes, COMMAND),
    guest: (email = ANN.email) => participants.getByEmail(space.id, email),
    rows: (table) => site.db.sql.selectFrom(table).selectAll().execute(),
  };
}
