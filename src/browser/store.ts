import type { Api } from './api.js';
import { page } from './page.js';
import type { ClientOptions, SessionState, SignedIn } from './types.js';

export type Held = SignedIn & { csrfToken: string };

/** Postern's own pages post to it too: see assets/postern.js. */
const CHANNEL = 'postern';
const WAKING_EVENTS = ['visibilitychange', 'focus', 'online', 'pageshow'];
const MAX_TIMEOUT_MS = 2 ** 31 - 1;
const NOBODY = { principal: null, session: null, error: null };

export const LOADING: SessionState = Object.freeze({ status: 'loading', ...NOBODY });

/** Routes differ in the order of their fields. */
const textOf = (state: SessionState) =>
  JSON.stringify(state, (_key, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value,
  );

export function createStore(api: Api, { kind }: ClientOptions) {
  const query = kind ? `?kind=${kind}` : '';
  const listeners = new Set<{ listener(state: SessionState): void }>();
  let state = LOADING;
  let csrfToken = '';
  /** Only the answer to the latest question counts, and a sign-in or sign-out overtakes them all. */
  let latest: Promise<SessionState> | undefined;
  let failures = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let channel: InstanceType<typeof BroadcastChannel> | undefined;

  function publish(next: SessionState): SessionState {
    if (textOf(next) === textOf(state)) return state;
    state = Object.freeze(next);
    for (const entry of listeners) queueMicrotask(() => listeners.has(entry) && entry.listener(state));
    return state;
  }

  function later(work: () => unknown, ms: number): void {
    clearTimeout(timer);
    if (channel) timer = setTimeout(work, Math.min(ms, MAX_TIMEOUT_MS));
  }

  const backOffMs = () => Math.min(1000 * 2 ** failures++, 60_000);

  /** Asking for the session would renew it, so that an open tab never went idle. */
  async function watchExpiry(): Promise<void> {
    const mine = timer;
    const answer = await api.get<{ remainingMs: number }>(`/session/expiry?kind=${state.principal?.kind}`);
    if (mine !== timer) return;
    if (!answer.ok) later(watchExpiry, backOffMs());
    else if (answer.body.remainingMs > 0) later(watchExpiry, answer.body.remainingMs);
    else await refresh();
  }

  function set(held: Held | null): SessionState {
    latest = undefined;
    failures = 0;
    csrfToken = held?.csrfToken ?? '';
    clearTimeout(timer);
    timer = undefined;
    const id = held?.session.id ?? '';
    if (state.status === 'loading' || id !== (state.session?.id ?? '')) {
      const sender = channel ?? new BroadcastChannel(CHANNEL);
      sender.postMessage(id);
      if (!channel) sender.close();
    }
    if (!held) return publish({ status: 'signedOut', ...NOBODY });
    const { principal, session } = held;
    // Both times are the server's, so this device's clock may be wrong.
    later(watchExpiry, session.expiresAt - session.lastActiveAt);
    return publish({ status: 'signedIn', principal, session, error: null });
  }

  function refresh(): Promise<SessionState> {
    if (!page) return Promise.resolve(state);
    const mine: Promise<SessionState> = api.get<Held>(`/session${query}`).then((answer) => {
      if (latest !== mine) return latest ?? state;
      if (answer.ok) return set(answer.body);
      if (answer.code === 'sign_in_required') return set(null);
      latest = undefined;
      later(refresh, backOffMs());
      return publish({ ...state, error: answer });
    });
    latest = mine;
    return mine;
  }

  const wake = () => page?.document.hidden || latest || refresh();

  function subscribe(listener: (state: SessionState) => void): () => void {
    const entry = { listener };
    listeners.add(entry);
    if (page && !channel) {
      channel = new BroadcastChannel(CHANNEL);
      channel.onmessage = ({ data }) => (!latest && data === (state.session?.id ?? '')) || refresh();
      for (const name of WAKING_EVENTS) page.addEventListener(name, wake);
      refresh();
    }
    listener(state);
    return () => {
      listeners.delete(entry);
      // React subscribes again straight away, which should not cost a request.
      queueMicrotask(() => {
        if (listeners.size > 0) return;
        for (const name of WAKING_EVENTS) page?.removeEventListener(name, wake);
        clearTimeout(timer);
        channel?.close();
        channel = undefined;
      });
    };
  }

  return { query, subscribe, refresh, set, state: () => state, csrfToken: () => csrfToken };
}

export type Store = ReturnType<typeof createStore>;
