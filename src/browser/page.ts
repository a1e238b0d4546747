interface Page extends EventTarget {
  document: EventTarget & { hidden: boolean };
  location: { href: string; origin: string; pathname: string; search: string };
}

/** The window, or undefined on a server. Its types are declared here, since the DOM's would reach server code too. */
export const page = 'document' in globalThis ? (globalThis as unknown as Page) : undefined;
