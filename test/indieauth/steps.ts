import { approve, startIndieAuthServer } from '../support/indieauth.js';
import { install } from '../support/installation.js';

/** An installation whose administrator is the home page of a local IndieAuth server, unless `indieAuth` says otherwise. */
export async function installWithServer({ indieAuth, server, ...settings } = {}) {
  const site = server ?? (await startIndieAuthServer());
  const postern = await install({
    ...settings,
    indieAuth: { adminMe: site.url, dangerouslyAllowLocalServers: true, ...indieAuth },
  });
  await postern.services.siteOwner.followSetting();

  /** Goes as far as the provider's approval, and gives the browser and the callback's URL. */
  async function setOut(me = site.url, browser = postern.visitor(), path = '/login/indieauth') {
    const answer = await browser.submit(path, { me });
    if (answer.status !== 303) throw new Error(`No redirect: ${answer.status} ${answer.text}`);
    return { browser, callback: await approve(answer.location) };
  }

  async function signInAs(...args) {
    const { browser, callback } = await setOut(...args);
    return { browser, answer: await browser.get(callback) };
  }

  return { ...postern, server: site, setOut, signInAs };
}

export const refusalOf = ({ status, html }) => `${status} ${/data-error="(\w+)"/.exec(html)?.[1]}`;
