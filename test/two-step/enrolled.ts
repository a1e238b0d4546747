import { install } from '../support/installation.js';
import { enrol } from '../support/totp.js';

export const CODE = '/login/code';

/** An installation in which Ann has two-step sign-in on, and is signed in as `owner`. */
export async function withEnrolled(settings, fields) {
  const site = await install(settings);
  const ann = await site.addAccount(fields);
  const owner = await site.signIn();
  const app = await enrol(site, owner);
  /** Gives the password and then this code, in a new browser. */
  async function attempt(code) {
    const browser = await site.signIn();
    return { browser, ...(await browser.submit(CODE, { code })) };
  }
  return { ...site, ...app, ann, owner, attempt };
}
