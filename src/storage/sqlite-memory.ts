import { type Handle, openHandle } from './sqlite-handle.js';

export const IN_MEMORY = ':memory:';

/**
 * A database in memory has only one connection, yet a read outside a transaction must neither wait for it nor see its
 * writes. So while one is open, the reader uses a copy from when it began. That suits the small databases of tests.
 */
export function openHandlesInMemory(): { writer: Handle; reader: Handle } {
  const live = openHandle(IN_MEMORY);
  let committed = live.handle.serialize();
  let copy: Handle | undefined;

  function statement(sql: string): ReturnType<Handle['statement']> {
    const prepared = live.statement(sql);
    if (sql.startsWith('begin') && !live.handle.inTransaction) {
      copy?.handle.close();
      [committed, copy] = [live.handle.serialize(), undefined];
    }
    return prepared;
  }

  function readable(): Handle {
    if (!live.handle.inTransaction) return live;
    copy ??= openHandle(committed);
    return copy;
  }

  return {
    writer: { ...live, statement },
    reader: {
      ...live,
      statement: (sql) => readable().statement(sql),
      execute: (query) => readable().execute(query),
      // No other process can write meanwhile.
      atOnce: (_begin, work) => work(),
      firstRowReader: (sql) => (parameter) => readable().statement(sql).get(parameter),
    },
  };
}
