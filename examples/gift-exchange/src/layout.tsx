import { raw } from 'hono/html';
import type { Child, PropsWithChildren } from 'hono/jsx';
import type { Space } from 'postern';

export function Page({ title, menu, children }: PropsWithChildren<{ title: string; menu?: Child }>) {
  return (
    <>
      {raw('<!doctype html>')}
      <html lang="en-GB">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>{title} · Gift Exchange</title>
          <link rel="icon" href="/gift.svg" />
          <link rel="stylesheet" href="/style.css" />
        </head>
        <body>
          <header>
            <span class="brand">
              <img src="/gift.svg" alt="" />
              Gift Exchange
            </span>
            {menu && <nav>{menu}</nav>}
          </header>
          <main>
            <h1>{title}</h1>
            {children}
          </main>
        </body>
      </html>
    </>
  );
}

/** A form that Postern's guards accept. */
export function Form({
  action,
  csrfToken,
  children,
}: PropsWithChildren<{ action: string; csrfToken: string }>) {
  return (
    <form method="post" action={action}>
      <input type="hidden" name="csrf_token" value={csrfToken} />
      {children}
    </form>
  );
}

export function Facts({ exchange: { details, participantCount, capacity } }: { exchange: Space }) {
  const guests = {
    label: 'Guests',
    value: capacity ? `${participantCount} of ${capacity}` : participantCount,
  };
  return (
    <dl>
      {[...details, guests].map(({ label, value }) => (
        <div>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
