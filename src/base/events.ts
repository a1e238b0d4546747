import { errorFields } from './log.js';
import type { Logger } from './logger.js';

export interface Emitter<Events> {
  /** Returns a function that removes the listener. */
  on<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => unknown): () => void;
  emit<Name extends keyof Events>(name: Name, event: Events[Name]): void;
  isHeard(name: keyof Events): boolean;
}

/** A listener can neither delay nor fail the work that it hears about: what it throws is logged. */
export function createEmitter<Events>(log: Logger): Emitter<Events> {
  const listeners: { [Name in keyof Events]?: Set<(event: Events[Name]) => unknown> } = {};
  return {
    on(name, listener) {
      listeners[name] = (listeners[name] ?? new Set<typeof listener>()).add(listener);
      return () => void listeners[name]?.delete(listener);
    },
    isHeard: (name) => Boolean(listeners[name]?.size),
    emit(name, event) {
      for (const listener of listeners[name] ?? []) {
        Promise.resolve(event)
          .then(listener)
          .catch((error: unknown) => log.error({ event: name, ...errorFields(error) }, 'A listener failed'));
      }
    },
  };
}
