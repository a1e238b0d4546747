// SvelteKit refuses form posts from other origins before any hook runs, and can exempt no path. OpenID Connect clients
// make such posts, so a host that has some must switch that check off. This is the same check, for the host's own paths.

/** What a page on any site can send without asking first. */
const FORM_TYPES = [
  'application/x-www-form-urlencoded',
  'multipart/form-data',
  'text/plain',
  'application/x-sveltekit-formdata',
];

function isFromElsewhere({ method, url, headers }: Request, trustedOrigins: string[]): boolean {
  if (['GET', 'HEAD', 'OPTIONS'].includes(method)) return false;
  return ![new URL(url).origin, ...trustedOrigins].includes(headers.get('origin') ?? '');
}

export function isForeignForm(request: Request, trustedOrigins: string[]): boolean {
  const [type = ''] = (request.headers.get('content-type') ?? '').split(';');
  return FORM_TYPES.includes(type.trim().toLowerCase()) && isFromElsewhere(request, trustedOrigins);
}

/** A page on a neighbouring subdomain can post a body of no type, which is no form, and the cookie goes with it. */
export function isForeignScript(request: Request, trustedOrigins: string[]): boolean {
  return request.headers.has('origin') && isFromElsewhere(request, trustedOrigins);
}
