import { type ErrorCode, type ErrorDetails, PosternError } from '../../base/errors.js';
import type { KeysUnder } from '../../base/messages/catalogue.js';
import { withQuery } from '../../base/urls.js';
import { logLikelyCause, wordingOf } from './likely-causes.js';
import type { Statuses, Visit } from './visit.js';

/** Every refusal that is listed neither here nor by a sign-in method is a 400. */
const STATUS: Statuses = {
  sign_in_required: 401,
  recent_sign_in_required: 401,
  wrong_credentials: 401,
  code_wrong: 401,
  second_step_required: 401,
  enrolment_required: 401,
  forbidden: 403,
  app_forbidden: 403,
  app_path_forbidden: 403,
  app_network_forbidden: 403,
  app_needs_two_step: 403,
  app_unknown: 403,
  proxy_headers_missing: 403,
  beyond_reach: 403,
  method_off: 403,
  approval_pending: 403,
  approval_required: 403,
  confirm_while_signed_in: 403,
  foreign_origin: 403,
  cookie_missing: 403,
  csrf_invalid: 403,
  not_found: 404,
  account_not_found: 404,
  group_not_found: 404,
  claim_not_found: 404,
  app_not_found: 404,
  app_password_not_found: 404,
  key_not_found: 404,
  session_not_found: 404,
  mail_not_held: 404,
  mail_not_failed: 409,
  mail_outdated: 409,
  invite_not_found: 404,
  space_not_found: 404,
  participant_not_found: 404,
  method_not_allowed: 405,
  last_administrator: 409,
  cursor_expired: 410,
  last_way_in: 409,
  already_approved: 409,
  settings_lock_out: 409,
  settings_need_mail: 409,
  unapproved_administrator: 409,
  account_managed: 409,
  account_left: 409,
  changed_meanwhile: 409,
  body_too_large: 413,
  import_too_large: 413,
  image_too_large: 413,
  json_required: 415,
  rate_limited: 429,
  internal: 500,
  body_consumed: 500,
  busy: 503,
  old_system_unavailable: 503,
  storage_unavailable: 503,
};

/**
 * A 200 as plain data, for the routes that every request to every app passes. Adding the security headers to a
 * Response that exists already costs as much as finding the session.
 */
export class Reply {
  readonly status = 200;
  readonly body: string;
  readonly headers: Record<string, string>;
  #defaults: object | undefined;
  #completed: Reply | undefined;

  constructor(body: string, headers: Record<string, string>) {
    this.body = body;
    this.headers = headers;
  }

  /** The same with every header that is to be sent. It is made once, since a cached session has one reply. */
  completedWith(defaults: Record<string, string>): Reply {
    if (this.#completed === undefined || this.#defaults !== defaults) {
      const headers = Object.assign({}, defaults, this.headers);
      headers['Content-Length'] = String(Buffer.byteLength(this.body));
      this.#completed = new Reply(this.body, headers);
      this.#defaults = defaults;
    }
    return this.#completed;
  }
}

export type Answer = Response | Reply;

export function toResponse(answer: Answer): Response {
  return answer instanceof Reply ? new Response(answer.body || null, { headers: answer.headers }) : answer;
}

export function statusOf({ code }: PosternError, methodStatuses: Statuses = {}): number {
  return STATUS[code] ?? methodStatuses[code] ?? 400;
}

export function respond(
  body: string,
  type: string,
  error?: PosternError,
  methodStatuses?: Statuses,
): Response {
  const headers: Record<string, string> = { 'Content-Type': type };
  if (error?.retryAfterMs) headers['Retry-After'] = String(Math.ceil(error.retryAfterMs / 1000));
  return new Response(body, { status: error ? statusOf(error, methodStatuses) : 200, headers });
}

export function json(value: unknown, status = 200): Response {
  return new Response(JSON.stringify(value), { status, headers: { 'Content-Type': 'application/json' } });
}

/** A refusal whose JSON has further members, which tell a script how to go on. */
export class ExtendedProblem extends PosternError {
  readonly members: object;

  constructor(code: ErrorCode, members: object, details?: ErrorDetails) {
    super(code, details);
    this.members = members;
  }
}

/** RFC 9457. */
export function problem(visit: Visit, error: PosternError): Response {
  logLikelyCause(visit, error);
  const { methodStatuses } = visit.site;
  const { code, field } = error;
  const body = {
    title: wordingOf(visit, error),
    status: statusOf(error, methodStatuses),
    code,
    field,
    ...(error instanceof ExtendedProblem && error.members),
  };
  return respond(JSON.stringify(body), 'application/problem+json', error, methodStatuses);
}

/** Sends the browser to a path on the public origin. `done` names a notice for the page there to show. */
export function redirect({ site }: Visit, path: string, done?: KeysUnder<'done.'>): Response {
  return new Response(null, {
    status: 303,
    headers: { Location: site.urls.origin + withQuery(path, { done }) },
  });
}
