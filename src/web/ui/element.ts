import type { Child } from 'hono/jsx';
import type { JSX } from 'hono/jsx/jsx-runtime';

/** What a component returns. */
export type Element = JSX.Element;

export interface Parent {
  children?: Child;
}
