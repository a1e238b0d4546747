import type { AccessRule, Auth } from '../auth/core/people/principal.js';
import { checker, orFalsy, text } from './arguments.js';
import { checkPermission, rules } from './rules.js';
import type { Postern } from './types.js';

// For guards that are called inside a page or an action. There the framework owns the body and writes the answer.

export interface Asked {
  method: string;
  /** With its query. A sign-in returns to it. */
  path: string;
  headers: Headers;
  /** Whether a person is waiting, who can be sent to sign in. */
  isPage: boolean;
}

export interface Refusal {
  status: number;
  code: string;
  message: string;
  signInUrl: string | null;
}

const checkSpace = checker('guards.participantOf', { space: orFalsy(text) });

/** These take their argument at each call, so that is when it is checked. */
export const inlineRules = {
  permission(name: string): AccessRule {
    checkPermission(name);
    return rules.permission(name);
  },
  participantOf(space: string): AccessRule {
    checkSpace(space);
    return rules.participantOf(space);
  },
};

export async function admitInline(postern: Postern, asked: Asked, rule: AccessRule): Promise<Auth | Refusal> {
  function ask(accept: string): Promise<Auth | Response> {
    const headers = new Headers(asked.headers);
    headers.set('Accept', accept);
    const request = new Request(`http://localhost${asked.path}`, { method: asked.method, headers });
    return postern.guard(request, rule, { csrf: 'origin' });
  }

  const result = await ask('application/json');
  if ('principal' in result) return result;
  const { code, title } = (await result.json()) as { code: string; title: string };
  const refusal = { status: result.status, code, message: title, signInUrl: null };
  if (code !== 'sign_in_required' || !asked.isPage) return refusal;

  const page = await ask('text/html');
  if ('principal' in page) return page;
  // A return address that is too long for a header gets a page in place of a redirect.
  return { ...refusal, signInUrl: page.ok ? postern.url('login') : page.headers.get('Location') };
}
