import { z } from 'zod';
import { type AccessRule, type GuardOptions, PRINCIPAL_KINDS } from '../auth/core/people/principal.js';
import { defaultPaths } from '../base/config/paths.js';
import {
  anything,
  callback,
  checker,
  fields,
  methods,
  oneOf,
  orFalsy,
  orLeftOut,
  type Signature,
  text,
} from './arguments.js';
import { headerOptions } from './security-headers.js';
import { SERVICE_SIGNATURES } from './service-signatures.js';
import type { Postern } from './types.js';

type MethodName = Exclude<keyof Postern, keyof typeof SERVICE_SIGNATURES>;
type Method = (...given: unknown[]) => unknown;

/** Frameworks and servers have Request classes of their own, so it goes by shape. */
const request = z.custom<Partial<Request> | null | undefined>((value) => {
  const { url, headers } = Object(value);
  return typeof url === 'string' && typeof headers?.get === 'function';
}, 'a Fetch API Request (in Hono, c.req.raw)');
const kind = oneOf(PRINCIPAL_KINDS);
const urlPart = z.custom((value) => ['string', 'number'].includes(typeof value), 'a string');
const printableValue = z.custom((value) => typeof value !== 'symbol', 'a string').optional();

/** Later versions add kinds, so a list is a mistake only if none of its kinds is known. */
const kinds = z.custom(
  (value) => {
    const listed = [value].flat();
    return listed.length === 0 || PRINCIPAL_KINDS.some((known) => listed.includes(known));
  },
  `an array of ${PRINCIPAL_KINDS.map((known) => `"${known}"`).join(', ')}`,
);

/** A condition that is there but is no text admits nobody. It may have come from a visitor's query. */
const rule = fields<AccessRule>({ kinds, permission: anything, space: anything });

/** It does not compile without a line for every method of an instance. */
export const SIGNATURES: Record<MethodName, Signature> = {
  fetch: { request, connection: orFalsy(orLeftOut(fields({ clientAddress: orFalsy(text) }))) },
  handles: { pathname: text },
  authenticate: { request, options: orFalsy(orLeftOut(fields({ kind: orFalsy(kind) }))) },
  guard: {
    request,
    rule,
    options: orFalsy(fields<GuardOptions>({ csrf: oneOf(['token', 'origin']).optional() })),
  },
  url: {
    page: oneOf(Object.keys(defaultPaths)),
    // A whole space may be passed for its slug.
    params: orLeftOut(
      z.object({ slug: urlPart.optional(), token: urlPart.optional() }, 'an object').catchall(printableValue),
    ),
  },
  securityHeaders: { options: headerOptions },
  on: { event: text, listener: orFalsy(callback) },
  close: {},
};

/** These throw. The others return a promise, and so reject. */
const SYNCHRONOUS = ['handles', 'url', 'securityHeaders', 'on'];

/** The options that are not settings. The schema of the settings checks the rest. */
export const optionsSignature: Signature = {
  options: fields({
    logger: methods({
      info: callback,
      warn: callback,
      error: callback.optional(),
      debug: callback.optional(),
    }).nullish(),
    checkOldSystem: orFalsy(callback),
    mail: fields({
      transport: orFalsy(methods({ send: callback })),
      templates: z.record(z.string(), callback.nullish(), 'an object').optional(),
    }).optional(),
  }).optional(),
};

function checkedMethod(name: string, signature: Signature, method: Method): Method {
  const check = checker(name, signature);
  // Not an async function, which would cost every request a promise more.
  return (...given) => {
    try {
      check(...given);
      return method(...given);
    } catch (error) {
      if (SYNCHRONOUS.includes(name)) throw error;
      return Promise.reject(error);
    }
  };
}

function checkedMethods(prefix: string, signatures: Record<string, Signature>, owner: object): object {
  const methods = Object.entries(signatures).map(([name, signature]) => [
    name,
    checkedMethod(prefix + name, signature, Reflect.get(owner, name)),
  ]);
  return Object.fromEntries(methods);
}

/** The instance as a host app gets it. It is built from the signatures, so a method that has none is not there. */
export function checkedPostern(postern: Postern): Postern {
  const services = Object.entries(SERVICE_SIGNATURES).map(([name, signatures]) => [
    name,
    checkedMethods(`${name}.`, signatures, Reflect.get(postern, name)),
  ]);
  return { ...checkedMethods('', SIGNATURES, postern), ...Object.fromEntries(services) };
}
