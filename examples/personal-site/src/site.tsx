import { Hono } from 'hono';
import { raw } from 'hono/html';
import type { Child, PropsWithChildren } from 'hono/jsx';
import type { Postern } from 'postern';
import { guards } from 'postern/hono';
import type { Note, Notes } from './notes.js';

const DATE = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long' });

function Page({ title, menu, children }: PropsWithChildren<{ title: string; menu: Child }>) {
  return (
    <>
      {raw('<!doctype html>')}
      <html lang="en-GB">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>{title}</title>
          <link rel="stylesheet" href="/style.css" />
        </head>
        <body>
          <header>
            <h1>{title}</h1>
            <nav>{menu}</nav>
          </header>
          <main>{children}</main>
        </body>
      </html>
    </>
  );
}

function HomePage({ notes }: { notes: Note[] }) {
  return (
    <Page title="Notes" menu={<a href="/admin">Write a note</a>}>
      {notes.length === 0 && <p>Nothing has been published yet.</p>}
      {notes.map(({ text, publishedAt }) => (
        <article>
          <p>{text}</p>
          <time datetime={publishedAt}>{DATE.format(new Date(publishedAt))}</time>
        </article>
      ))}
    </Page>
  );
}

function AdminPage({ csrfToken, logoutUrl }: { csrfToken: string; logoutUrl: string }) {
  const token = <input type="hidden" name="csrf_token" value={csrfToken} />;
  const signOut = (
    <form method="post" action={logoutUrl}>
      {token}
      <button type="submit">Sign out</button>
    </form>
  );
  return (
    <Page title="Write a note" menu={signOut}>
      <form method="post" action="/admin">
        {token}
        <label for="text">Note</label>
        <textarea id="text" name="text" rows={5} required />
        <button type="submit" class="primary">
          Publish
        </button>
      </form>
    </Page>
  );
}

export function siteRoutes(postern: Postern, notes: Notes) {
  const owner = guards(postern).admin();
  return new Hono()
    .get('/', (c) => c.html(<HomePage notes={notes.all()} />))
    .get('/admin', owner, (c) =>
      c.html(<AdminPage csrfToken={c.var.auth.csrfToken} logoutUrl={postern.url('logout')} />),
    )
    .post('/admin', owner, async (c) => {
      const { text } = await c.req.parseBody();
      if (typeof text !== 'string' || text.trim() === '') return c.redirect('/admin', 303);
      notes.publish(text.trim());
      return c.redirect('/', 303);
    });
}
