import { LANGUAGES } from '../../src/base/languages/list.js';
import { PASSWORD } from '../support/installation.js';

export const { messages: GERMAN } = await LANGUAGES.de.load();

export const languageOf = ({ html }) => /<html lang="([^"]+)"/.exec(html)?.[1];

export const speaking = (site, language) => site.visitor({ headers: { 'accept-language': language } });

export async function signIn(browser, identifier = 'ann@example.com') {
  await browser.submit('/login', { identifier, password: PASSWORD });
  return browser;
}

/** Presses the picker's button on the page at `path`. */
export async function pick(browser, language, path = '/login') {
  const { back, csrf_token } = (await browser.get(path)).hidden;
  return browser.post('/login/language', { csrf_token, language, ...(back && { back }) });
}
