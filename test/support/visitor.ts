const ENTITIES = { '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&#39;': "'" };
const decode = (html) => html.replace(/&(?:amp|lt|gt|quot|#39);/g, (entity) => ENTITIES[entity]);

/** An answer, read whole. */
async function read(response) {
  const html = await response.text();
  const hidden = [...html.matchAll(/<input type="hidden" name="([^"]+)" value="([^"]*)"/g)];
  return {
    status: response.status,
    headers: response.headers,
    location: response.headers.get('location'),
    html,
    /** What a person would read. */
    text: decode(html.replace(/<head>.*<\/head>/s, '').replace(/<[^>]+>/g, ' '))
      .replace(/\s+/g, ' ')
      .trim(),
    heading: decode(/<h1>(.*?)<\/h1>/.exec(html)?.[1] ?? ''),
    hidden: Object.fromEntries(hidden.map(([, name, value]) => [name, decode(value)])),
    links: [...html.matchAll(/<a [^>]*href="([^"]*)"/g)].map(([, href]) => decode(href)),
    /** The link or secret that the page offers to copy. */
    copyable: decode(/<input id="copyable"[^>]* value="([^"]*)"/.exec(html)?.[1] ?? ''),
    json: () => JSON.parse(html),
  };
}

/**
 * A browser without a renderer: it keeps cookies and fills in forms. It follows no redirect unasked.
 * `send` takes a Request and gives a Response. Paths are relative to `url`, the public URL.
 */
export function createVisitor(send, url, standingHeaders = {}) {
  const cookies = new Map();

  async function request(target, { headers, ...init } = {}) {
    const cookie = [...cookies].map((pair) => pair.join('=')).join('; ');
    const response = await send(
      new Request(target.startsWith('/') ? url.replace(/\/$/, '') + target : target, {
        ...init,
        redirect: 'manual',
        headers: { accept: 'text/html', ...standingHeaders, ...(cookie && { cookie }), ...headers },
      }),
    );
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value === '') cookies.delete(name);
      else cookies.set(name, value);
    }
    return read(response);
  }

  /** Posts exactly these fields. A list is sent as a repeated field. */
  function post(target, fields = {}, headers = {}) {
    const pairs = Object.entries(fields).flatMap(([name, value]) => [value].flat().map((one) => [name, one]));
    return request(target, {
      method: 'POST',
      body: new URLSearchParams(pairs),
      headers: { origin: new URL(url).origin, ...headers },
    });
  }

  /** Opens the page, then posts its hidden fields and these to the same path. */
  async function submit(target, fields = {}) {
    const page = await request(target);
    if (!page.hidden.csrf_token)
      throw new Error(`No form at ${target}: ${page.status} ${page.location ?? page.text}`);
    return post(target.split('?')[0], { ...page.hidden, ...fields });
  }

  return {
    cookies,
    request,
    get: (target, headers) => request(target, { headers }),
    post,
    submit,
    /** What /api/session says, or null. */
    async session() {
      const answer = await request('/api/session');
      return answer.status === 401 ? null : answer.json();
    },
  };
}
