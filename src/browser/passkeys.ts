import {
  browserSupportsWebAuthn,
  browserSupportsWebAuthnAutofill,
  type PublicKeyCredentialRequestOptionsJSON,
  startAuthentication,
  WebAuthnAbortService,
} from '@simplewebauthn/browser';
import { type Answer, type Api, refusal } from './api.js';
import type { Held } from './store.js';
import type { Prompting } from './types.js';

export interface Ceremony extends Prompting {
  autofill?: boolean;
}

interface Challenge {
  options: PublicKeyCredentialRequestOptionsJSON;
  flow: string;
}

/** A sign-in form may stay open for hours, and a challenge lasts minutes. */
const RENEW_AT = 0.8;

const cancelled = () => refusal('passkey_cancelled', 'No passkey was used, and nothing has changed.');
const unsupported = () =>
  refusal('passkey_unsupported', 'Passkeys do not work in this browser or on this page.');

/** Counts the ceremonies begun. A browser runs one at a time, so one that was overtaken must not cancel the next. */
let latest = 0;

/** Gets a challenge from under `path`, has the authenticator answer it, and posts that to `path` with `fields`. */
export async function prove(
  api: Api,
  path: string,
  fields: object,
  { autofill = false, signal }: Ceremony,
): Promise<Answer<Held>> {
  if (!(autofill ? await browserSupportsWebAuthnAutofill() : browserSupportsWebAuthn())) return unsupported();
  if (signal?.aborted) return cancelled();
  const mine = ++latest;
  const isWanted = () => mine === latest && !signal?.aborted;
  const cancel = () => mine === latest && WebAuthnAbortService.cancelCeremony();

  while (isWanted()) {
    const challenge = await api.submit<Challenge>(`${path}/options`);
    if (!challenge.ok) return challenge;
    if (!isWanted()) break;
    const { options: optionsJSON, flow } = challenge.body;
    let isOutdated = false;
    const renew = () => {
      isOutdated = true;
      cancel();
    };
    const renewal =
      autofill && optionsJSON.timeout ? setTimeout(renew, optionsJSON.timeout * RENEW_AT) : undefined;
    signal?.addEventListener('abort', cancel);
    const outcome = await startAuthentication({ optionsJSON, useBrowserAutofill: autofill }).catch(
      (error: Error) => error,
    );
    clearTimeout(renewal);
    signal?.removeEventListener('abort', cancel);
    if (!(outcome instanceof Error)) return api.submit(path, { ...fields, flow, credential: outcome });
    if (!['NotAllowedError', 'AbortError'].includes(outcome.name)) return unsupported();
    if (!isOutdated) break;
  }
  return cancelled();
}
