import type { Child } from 'hono/jsx';
import type { Authenticated } from '../../auth/core/people/principal.js';
import { type ErrorCode, hasCode, PosternError } from '../../base/errors.js';
import { CSRF_FIELD } from './csrf-tokens.js';
import type { Guard } from './guards.js';
import { render } from './render.js';
import type { Answer } from './responses.js';
import type { Visit } from './visit.js';

type Awaitable<Value> = Value | Promise<Value>;

/** A route cannot be written without its guard, and its handler cannot run before that guard has admitted. */
export interface Route<Result extends Answer = Answer> {
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE' | 'OPTIONS';
  /** Under the public URL, with `{placeholders}`. */
  path: string;
  guard: Omit<Guard<unknown>, 'admit' | 'recognise'>;
  /** Whether refusals are pages or RFC 9457 problems. */
  answers: 'pages' | 'json';
  handle(visit: Visit): Promise<Result>;
  /** Its guard reads the body, once it knows the sender. See upload.ts. */
  readsOwnBody?: boolean;
  /** Every request to every app passes it, so the server takes a shorter way to it. See server/checks.ts. */
  isCheck?: boolean;
  /** If set, a refusal's link back to the page keeps only these parameters of the query. */
  parameters?: readonly string[];
  /** A page that is more help than the general one, for some of the route's refusals. */
  refusalPage?: RefusalPage;
}

export type RefusalPage = (visit: Visit, error: PosternError) => Awaitable<Child | undefined>;

type Caller = Authenticated | null;
type Handler<Who, Result> = (visit: Visit, who: Who) => Awaitable<Result>;

/** A route for scripts. */
export function endpoint<Who, Result extends Answer>(
  method: Route['method'],
  path: string,
  guard: Guard<Who>,
  handler: Handler<Who, Result>,
): Route<Result> {
  const handle = async (visit: Visit): Promise<Result> => handler(visit, await guard.admit(visit));
  return { method, path, guard, answers: 'json', handle };
}

function forBrowsers<Who extends Caller>(
  method: Route['method'],
  path: string,
  guard: Guard<Who>,
  handler: Handler<Who, Child | Response>,
): Route<Response> {
  const route = endpoint(method, path, guard, async (visit, who) => {
    const result = await handler(visit, who);
    return result instanceof Response ? result : render(visit, result, { who });
  });
  return { ...route, answers: 'pages' };
}

export function page<Who extends Caller>(
  path: string,
  guard: Guard<Who>,
  show: Handler<Who, Child | Response>,
): Route<Response> {
  return forBrowsers('GET', path, guard, show);
}

export interface FormHandlers<Who> {
  show: Handler<Who, Child | Response>;
  submit: Handler<Who, Child | Response>;
  refusalPage?: RefusalPage;
}

/** Beside any refusal of a field, these can be answered from the same form, by correcting it or by waiting. */
const ANSWERABLE: ErrorCode[] = [
  'wrong_credentials',
  'rate_limited',
  'busy',
  'old_system_unavailable',
  'last_administrator',
  'last_way_in',
  'way_in_required',
  'invite_unusable',
  'changed_meanwhile',
  'setting_invalid',
  'settings_lock_out',
  'settings_need_mail',
  'test_mail_failed',
  'passkey_expired',
  'passkey_refused',
  'passkey_unknown',
  'passkey_counter',
  'passkey_exists',
  'security_key_refused',
  'security_key_exists',
];

function belongsOnForm(error: unknown): error is PosternError {
  return error instanceof PosternError && (error.field !== undefined || ANSWERABLE.includes(error.code));
}

/** A form that took long to fill in outlives the recent sign-in, and then the session that its token was for. */
function isOutlived({ form, request }: Visit, error: unknown): error is PosternError {
  // With an Origin, which has been checked by now, what was typed is known to be from our own page.
  return (
    hasCode(error, 'recent_sign_in_required', 'csrf_invalid') &&
    form.hasOtherThan(CSRF_FIELD) &&
    request.headers.has('origin')
  );
}

/**
 * A form and what it submits to, at one path. A refused form is shown again with what was typed, and since
 * every POST has a page at its address, signing in can always return there.
 */
export function form<Who extends Caller>(
  path: string,
  guard: Guard<Who>,
  { show, submit, refusalPage }: FormHandlers<Who>,
): Route<Response>[] {
  async function showAgain(visit: Visit, who: Who, error: PosternError): Promise<Response> {
    const again = await show(visit, who);
    if (again instanceof Response) throw error;
    return render(visit, again, { who, error });
  }

  const post = forBrowsers('POST', path, guard, async (visit, who) => {
    try {
      return await submit(visit, who);
    } catch (error) {
      if (!belongsOnForm(error)) throw error;
      return showAgain(visit, who, error);
    }
  });

  const handle = (visit: Visit): Promise<Response> =>
    post.handle(visit).catch(async (error: unknown) => {
      if (!isOutlived(visit, error)) throw error;
      const who = await guard.recognise?.(visit);
      if (!who) throw error;
      return showAgain(visit, who, error);
    });
  return [page(path, guard, show), { ...post, handle }].map((route) => ({ ...route, refusalPage }));
}
