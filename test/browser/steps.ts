import { fillIn, press } from '../support/chromium.js';

export const ADA = { name: 'Ada Okafor', email: 'ada@example.com', password: 'lantern moss quarry violin' };
export const BEN = { name: 'Ben Sato', email: 'ben@example.com', password: 'harbour tulip anvil meadow' };
export const NEW_PASSWORD = 'copper heron saddle drizzle';

const fieldsOf = ({ email, password }) => ({ 'Email address': email, Password: password });

/** Ends in the console, signed in as Ada. */
export async function setUp(page, server) {
  await page.goto(server.setupLink);
  await page.getByLabel(/^Name/).fill(ADA.name);
  await fillIn(page, fieldsOf(ADA), 'Create administrator');
}

export function openScreen(page, name) {
  return press(page.getByRole('navigation', { name: 'Console' }), name);
}

/** From anywhere in the console. Ends on the new account's page. */
export async function addPerson(page, person) {
  await openScreen(page, 'Accounts');
  await press(page, 'Add account');
  await page.getByLabel(/^Name/).fill(person.name);
  await fillIn(page, fieldsOf(person), 'Add account');
}

/** From the sign-in page. */
export function signIn(page, person) {
  return fillIn(page, fieldsOf(person), /^Sign in$/);
}

/** From the sign-in page. */
export async function askForLink(page, { email }) {
  await press(page, 'Email me a sign-in link');
  await fillIn(page, { 'Email address': email }, 'Email me a link');
}

export function rowWith(page, text) {
  return page.getByRole('row').filter({ hasText: text });
}

export function textOf(page) {
  return page.getByRole('main').innerText();
}
