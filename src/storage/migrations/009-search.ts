import type { DatabaseKind } from '../database.js';

const SEARCHED = {
  accounts: ['search_text'],
  participants: ['search_text'],
  audit: ['actor_label', 'subject_label', 'client_address'],
};

/** An index of the three-letter runs in each row, by rowid. VACUUM keeps the rowids of a table that has an index. */
function trigramIndex([table, columns]: [string, string[]]): string[] {
  const index = `${table}_trigrams`;
  const textOf = (row: string): string => `concat_ws(' ', ${columns.map((column) => `${row}.${column}`)})`;
  const add = `insert into ${index} (rowid, text) values (new.rowid, ${textOf('new')});`;
  const remove = `delete from ${index} where rowid = old.rowid;`;
  return [
    `create virtual table ${index} using fts5 (text, tokenize = trigram, detail = none, content = '', contentless_delete = 1)`,
    `insert into ${index} (rowid, text) select rowid, ${textOf(table)} from ${table}`,
    `create trigger ${index}_insert after insert on ${table} begin ${add} end`,
    `create trigger ${index}_delete after delete on ${table} begin ${remove} end`,
    `create trigger ${index}_update after update of ${columns} on ${table}
      when ${textOf('old')} <> ${textOf('new')} begin ${remove} ${add} end`,
  ];
}

export function search(kind: DatabaseKind): string[] {
  return kind === 'sqlite' ? Object.entries(SEARCHED).flatMap(trigramIndex) : [];
}
