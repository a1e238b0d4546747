import { type Answer, createApi, refusal } from './api.js';
import { createFetch } from './fetch.js';
import { page } from './page.js';
import type { Ceremony } from './passkeys.js';
import { createStore, type Held, LOADING } from './store.js';
import type { Client, ClientOptions, Done, SignInResult } from './types.js';

const here = () => page && page.location.pathname + page.location.search;

/** Postern for a page on its origin. Nothing is requested until it is used, and nothing ever on a server. */
export function createClient(options: ClientOptions = {}): Client {
  const api = createApi(options);
  const store = createStore(api, options);

  async function enter(asking: Promise<Answer<Held>>): Promise<SignInResult> {
    const answer = await asking;
    if (!answer.ok) return answer;
    const { principal, session } = answer.body;
    if (principal.kind === (options.kind ?? 'account')) store.set(answer.body);
    else await store.refresh();
    return { ok: true, principal, session };
  }

  async function askForMail(path: string, email: string, rd = here()): Promise<Done> {
    const answer = await api.submit(path, { email, rd });
    return answer.ok ? { ok: true } : answer;
  }

  const prove = (path: string, fields: object, ceremony: Ceremony) =>
    import('./passkeys.js').then(
      (passkeys) => passkeys.prove(api, path, fields, ceremony),
      () => refusal('unreachable', 'A part of this page could not be loaded. Reload it and try again.'),
    );

  async function signOut(): Promise<Done> {
    // The token may be stale, and whoever is signed in now is the one to sign out.
    const { error } = await store.refresh();
    if (error) return error;
    const answer = await api.post(`/logout${store.query}`, store.csrfToken());
    if (!answer.ok && answer.code !== 'sign_in_required') return answer;
    store.set(null);
    // A participant's session may be left.
    if (!options.kind) await store.refresh();
    return { ok: true };
  }

  return {
    subscribe: store.subscribe,
    getSnapshot: store.state,
    getServerSnapshot: () => LOADING,
    refresh: store.refresh,
    signIn: {
      password: ({ identifier, password, remember, returnTo: rd = here() }) =>
        enter(api.submit('/login', { identifier, password, remember, rd })),
      link: ({ email, returnTo }) => askForMail('/login/link', email, returnTo),
      passkey: ({ remember, returnTo: rd = here(), ...ceremony } = {}) =>
        enter(prove('/login/passkey', { remember, rd }, ceremony)),
    },
    secondStep: {
      code: ({ code }) => enter(api.submit('/login/code', { code })),
      securityKey: ({ signal } = {}) => enter(prove('/login/code/key', {}, { signal })),
    },
    signUp: ({ email, returnTo }) => askForMail('/sign-up', email, returnTo),
    signOut,
    fetch: createFetch(store),
  };
}
