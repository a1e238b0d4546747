import type { Child } from 'hono/jsx';
import type { Page } from '../../base/paging.js';
import { printable } from '../../base/text.js';
import { withQuery } from '../../base/urls.js';
import type { Visit } from '../http/visit.js';
import { ButtonLink, Submit } from './buttons.js';
import type { Element, Parent } from './element.js';
import { useView } from './view.js';

export function listQueryOf({ query }: Visit): { search: string; page: number } {
  const page = /^[1-9]\d{0,5}$/.test(query.text('page')) ? Number(query.text('page')) : 1;
  return { search: printable(query.text('q'), 200), page };
}

export interface Column<Item> {
  /** A column with no heading holds the row's buttons. */
  heading?: string;
  cell(item: Item): Child;
}

interface TableProps<Item> {
  items: Item[];
  columns: Column<Item>[];
  /** What to say when there are no items: how to get some. */
  empty?: Child;
}

/** On a phone each row becomes a small card, which takes its labels from `data-label`. */
export function Table<Item>({ items, columns, empty }: TableProps<Item>): Element {
  const { t } = useView();
  if (items.length === 0) return <p class="empty">{empty}</p>;
  return (
    <table>
      <thead>
        <tr>
          {columns.map(({ heading }) => (
            <th scope="col">{heading ?? <span class="unseen">{t('list.actions')}</span>}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {items.map((item) => (
          <tr>
            {columns.map(({ heading, cell }) => (
              <td data-label={heading} class={heading ? undefined : 'row-actions'}>
                <div>{cell(item)}</div>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Pager({ page, hasMore }: Omit<Page<unknown>, 'items'>): Element | null {
  const { t, visit } = useView();
  if (page === 1 && !hasMore) return null;
  const kept = { ...Object.fromEntries(visit.url.searchParams), done: undefined };
  const href = (to: number): string => withQuery(visit.pathname, { ...kept, page: to });
  return (
    <nav class="pager" aria-label={t('list.pages')}>
      <span>{t('list.page', { page })}</span>
      {page > 1 && <ButtonLink href={href(page - 1)} look="small" label={t('list.previous')} />}
      {hasMore && <ButtonLink href={href(page + 1)} look="small" label={t('list.next')} />}
    </nav>
  );
}

interface ListProps<Item> extends Parent, Omit<TableProps<Item>, 'items'> {
  page: Page<Item>;
  searchLabel: string;
}

/** A table with search and paging. Its children are further filters. */
export function List<Item>({ page, columns, empty, searchLabel, children }: ListProps<Item>): Element {
  const { t, visit } = useView();
  const { search } = listQueryOf(visit);
  const noMatch = (
    <>
      {t('list.noMatch')} <a href={visit.pathname}>{t('list.clear')}</a>
    </>
  );
  return (
    <div class="panel list">
      <search>
        <form method="get" action={visit.pathname}>
          <input type="search" name="q" value={search} placeholder={searchLabel} aria-label={searchLabel} />
          {children}
          <Submit look="plain" label={t('list.search')} />
        </form>
      </search>
      <Table items={page.items} columns={columns} empty={search || page.page > 1 ? noMatch : empty} />
      <Pager page={page.page} hasMore={page.hasMore} />
    </div>
  );
}
