import type { ErrorCode } from '../base/errors.js';
import { page } from './page.js';
import type { ClientOptions, Refusal, RefusalCode } from './types.js';

export type Answer<Body> = { ok: true; body: Body } | Refusal;

export const CSRF_HEADER = 'X-CSRF-Token';

export const refusal = (code: RefusalCode, message: string) => ({ ok: false, code, message }) as Refusal;

/** Undefined for an error that is not Postern's, such as a proxy's page. */
export async function refusalIn(response: Response): Promise<Refusal | undefined> {
  if (!response.headers.get('Content-Type')?.startsWith('application/problem+json')) return undefined;
  const problem = (await response.json().catch(() => null)) as Record<string, unknown> | null;
  if (typeof problem?.code !== 'string') return undefined;
  const { title, status: _status, ...members } = problem;
  const retryAfterMs = Number(response.headers.get('Retry-After')) * 1000;
  return {
    ...members,
    ...refusal(problem.code as ErrorCode, String(title)),
    ...(retryAfterMs > 0 && { retryAfterMs }),
  };
}

export function createApi({ url = '', apiPath = '/api' }: ClientOptions) {
  const base = url.replace(/\/+$/, '') + apiPath;
  let browserToken: Promise<Answer<{ csrfToken: string }>> | undefined;

  async function send<Body>(path: string, init?: RequestInit): Promise<Answer<Body>> {
    if (!page) return refusal('unreachable', 'postern/client makes requests only in a browser.');
    try {
      const target = new URL(base + path, page.location.origin);
      if (target.origin !== page.location.origin)
        return refusal('foreign_origin', `Open this page at ${target.origin}.`);
      const response = await fetch(target, { ...init, mode: 'same-origin', redirect: 'error' });
      if (response.ok)
        return { ok: true, body: (response.status === 204 ? null : await response.json()) as Body };
      const refused = await refusalIn(response);
      if (refused) return refused;
      // A host app answers for the routes that Postern does not have.
      if (response.status === 404) return refusal('not_found', `There is nothing at ${target.pathname}.`);
    } catch {
      // A failed connection and an answer that is not JSON come to the same.
    }
    return refusal('unreachable', 'The sign-in service could not be reached. Try again in a moment.');
  }

  const post = <Body>(path: string, csrfToken: string, body?: object) =>
    send<Body>(path, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json', [CSRF_HEADER]: csrfToken },
      body: JSON.stringify(body),
    });

  /** Calls share one request for the token, since each first request would set a cookie of its own. */
  async function submit<Body>(path: string, body?: object, mayRetry = true): Promise<Answer<Body>> {
    browserToken ??= send('/csrf');
    const token = await browserToken;
    const answer = token.ok ? await post<Body>(path, token.body.csrfToken, body) : token;
    const isStale = !answer.ok && (answer.code === 'csrf_invalid' || answer.code === 'cookie_missing');
    if (isStale || !token.ok) browserToken = undefined;
    return isStale && mayRetry ? submit(path, body, false) : answer;
  }

  return { get: <Body>(path: string) => send<Body>(path), post, submit };
}

export type Api = ReturnType<typeof createApi>;
