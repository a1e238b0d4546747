import { Hono } from 'hono';
import { type Postern, PosternError } from 'postern';
import { guards } from 'postern/hono';
import { ExchangeList, ExchangePage, NewExchangeForm, type Problem } from './admin-pages.js';
import type { Exchanges, NewExchange } from './exchanges.js';
import { Form, Page } from './layout.js';

/** Postern checks the rest. */
function checkOwnFields({ date, budget }: NewExchange): Problem | undefined {
  if (Number.isNaN(Date.parse(date))) return { field: 'date', message: 'Choose a date.' };
  if (!budget.trim()) return { field: 'budget', message: 'Enter a budget, such as £20.' };
  return undefined;
}

export function adminRoutes(postern: Postern, exchanges: Exchanges) {
  const menu = (csrfToken: string) => (
    <>
      <a href="/admin">Exchanges</a>
      <a href={postern.url('admin')}>Console</a>
      <Form action={postern.url('logout')} csrfToken={csrfToken}>
        <button type="submit">Sign out</button>
      </Form>
    </>
  );
  const newExchangePage = (csrfToken: string, typed?: NewExchange, problem?: Problem) => (
    <Page title="New exchange" menu={menu(csrfToken)}>
      <NewExchangeForm csrfToken={csrfToken} typed={typed} problem={problem} />
    </Page>
  );

  return new Hono()
    .use(guards(postern).admin())
    .get('/', async (c) => {
      const { items } = await postern.spaces.list({ pageSize: 1000 });
      return c.html(
        <Page title="Exchanges" menu={menu(c.var.auth.csrfToken)}>
          <ExchangeList all={items} isDrawn={exchanges.isDrawn} />
        </Page>,
      );
    })
    .get('/exchange/new', (c) => c.html(newExchangePage(c.var.auth.csrfToken)))
    .post('/exchange/new', async (c) => {
      const form = await c.req.parseBody();
      const text = (field: string) => String(form[field] ?? '');
      const typed = {
        name: text('name'),
        slug: text('slug'),
        date: text('date'),
        budget: text('budget'),
        capacity: text('capacity'),
      };
      const refuse = (problem: Problem) => c.html(newExchangePage(c.var.auth.csrfToken, typed, problem), 400);
      const problem = checkOwnFields(typed);
      if (problem) return refuse(problem);
      try {
        return c.redirect(`/admin/exchange/${(await exchanges.add(typed)).slug}`, 303);
      } catch (error) {
        if (!(error instanceof PosternError && error.field)) throw error;
        if (error.code === 'slug_taken')
          return refuse({ field: 'slug', message: 'This is taken. Choose another.' });
        return refuse({ field: error.field === 'details' ? 'budget' : error.field, message: error.message });
      }
    })
    .get('/exchange/:slug', async (c) => {
      const exchange = await postern.spaces.find(c.req.param('slug'));
      if (!exchange) return c.notFound();
      return c.html(
        <Page title={exchange.name} menu={menu(c.var.auth.csrfToken)}>
          <ExchangePage
            exchange={exchange}
            guests={await postern.participants.all(exchange.id)}
            link={postern.url('register', { slug: exchange.slug })}
            isDrawn={exchanges.isDrawn(exchange)}
            hasReminded={c.req.query('done') === 'remind'}
            csrfToken={c.var.auth.csrfToken}
          />
        </Page>,
      );
    })
    .post('/exchange/:slug/:action', async (c) => {
      const { slug, action } = c.req.param();
      const exchange = await postern.spaces.find(slug);
      if (!exchange || (action !== 'draw' && action !== 'remind')) return c.notFound();
      await exchanges[action](exchange);
      return c.redirect(`/admin/exchange/${exchange.slug}?done=${action}`, 303);
    });
}
