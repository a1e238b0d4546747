import { COMMAND, install, PASSWORD } from '../support/installation.js';
import { createVisitor } from '../support/visitor.js';

export const WIKI = 'https://wiki.example.com';
export const FILES = 'https://files.example.org';
export const PAGE = { accept: 'text/html' };
export const NOBODY = { user: '', name: '', email: '', groups: '' };
const MAX_REDIRECTS = 20;

function forwarded(address, method) {
  const [, proto, host, uri] = /^(\w+):\/\/([^/]*)(.*)$/.exec(address);
  return {
    'x-forwarded-proto': proto,
    'x-forwarded-host': host,
    'x-forwarded-uri': uri,
    'x-forwarded-method': method,
  };
}

/** What each proxy's documentation says that it adds to the client's own headers. */
export const CONVENTIONS = {
  nginx: (address, method) => ({ 'x-original-url': address, 'x-original-method': method }),
  caddy: forwarded,
  traefik: forwarded,
};

export const identityIn = (headers) =>
  Object.fromEntries(Object.keys(NOBODY).map((name) => [name, headers.get(`remote-${name}`)]));

/** An installation with Ann's account and two apps behind `proxy`. `wiki` changes one's settings. */
export async function installApps({ proxy = 'traefik', wiki: settings, ...options } = {}) {
  const site = await install({ url: 'https://id.example.net', ...options });
  const { apps } = site.services;
  const ann = await site.addAccount({ username: 'ann', name: 'Ann', groups: ['staff', 'editors'] });
  const wiki = await apps.add({ name: 'Wiki', url: WIKI, ...settings }, COMMAND);
  await apps.add({ name: 'Files', url: FILES }, COMMAND);

  const verify = (endpoint, headers) =>
    site.app.fetch(
      new Request(`http://127.0.0.1:8420${site.urls.prefix}/verify/${endpoint}`, { headers }),
      '127.0.0.1',
    );

  /** Asks as the proxy would. The address goes as it is spelt. */
  const check = (address, headers = {}, method = 'GET') =>
    verify(proxy, { ...headers, ...CONVENTIONS[proxy](address, method) });

  /** The proxy, in front of an app that answers with the identity that it was given. */
  async function relay({ url, headers, method }) {
    const answer = await check(url, Object.fromEntries(headers), method);
    if (answer.ok) return Response.json(identityIn(answer.headers));
    if (proxy !== 'nginx') return answer;
    if (![401, 403].includes(answer.status)) return new Response(null, { status: 500 });
    return answer.headers.has('location')
      ? new Response(null, { status: 302, headers: answer.headers })
      : answer;
  }

  /** A browser with a cookie jar for each host. It refuses to store the apps' cookies that match `drops`. */
  function browser({ postern = site.visitor(), drops } = {}) {
    const hosts = new Map([[site.urls.origin, postern]]);
    function at(address) {
      const { origin } = new URL(address);
      if (!hosts.has(origin)) hosts.set(origin, createVisitor(relay, origin));
      return hosts.get(origin);
    }

    /** Follows redirects to a page, or up to an address that matches `stopAt`. */
    async function open(address, stopAt) {
      const trail = [];
      for (let url = address; trail.push(url) <= MAX_REDIRECTS; ) {
        if (stopAt?.test(url)) return { url, trail };
        const host = at(url);
        const answer = await host.get(url);
        for (const name of host.cookies.keys()) if (drops?.test(name)) host.cookies.delete(name);
        if (!answer.location) return { ...answer, url, trail };
        url = answer.location;
      }
      throw new Error(`A redirect loop:\n${trail.join('\n')}`);
    }

    const submit = async (url, fields, stopAt) => open((await postern.submit(url, fields)).location, stopAt);

    return {
      postern,
      at,
      open,
      submit,
      /** Opens the address, and signs in by password on the page that it leads to. */
      signInAt: async (address, identifier = 'ann', stopAt) =>
        submit((await open(address)).url, { identifier, password: PASSWORD }, stopAt),
      cookieFor: (origin) => [...at(origin).cookies].map((pair) => pair.join('=')).join('; '),
      /** The status that a script on the app's pages would get. */
      statusAt: async (origin) => (await at(origin).get('/', { accept: '*/*' })).status,
    };
  }

  /** A browser that is in the wiki. */
  async function inWiki(identifier) {
    const one = browser();
    await one.signInAt(`${WIKI}/`, identifier);
    return one;
  }

  const change = (changes) => apps.update(wiki.id, changes, COMMAND);
  return { ...site, ann, wiki, verify, check, browser, inWiki, change };
}
