import type { Element } from './element.js';
import { CsrfField } from './forms.js';

export type Look = 'primary' | 'danger' | 'small' | 'plain';

interface Labelled {
  label: string;
  look?: Look;
  /** What it acts on, for those who hear a row of buttons that all read alike. */
  about?: string;
}

function Label({ label, about }: Labelled): Element {
  return (
    <>
      {label}
      {about && <span class="unseen"> {about}</span>}
    </>
  );
}

export function Submit({ look = 'primary', ...label }: Labelled): Element {
  return (
    <button type="submit" class={`button ${look}`}>
      <Label {...label} />
    </button>
  );
}

export function ButtonLink({ href, look = 'plain', ...label }: Labelled & { href: string }): Element {
  return (
    <a class={`button ${look}`} href={href}>
      <Label {...label} />
    </a>
  );
}

/** Acts at once. What is destructive is a ButtonLink to a page that asks. */
export function PostButton({ action, look = 'plain', ...label }: Labelled & { action: string }): Element {
  return (
    <form method="post" action={action} class="inline">
      <CsrfField />
      <Submit look={look} {...label} />
    </form>
  );
}
