import { sql } from 'kysely';
import type { Queryable } from './database.js';

export interface TableShape {
  name: string;
  columns: string[];
  primaryKey: string[];
  /** Columns that draw on a PostgreSQL sequence. SQLite follows the largest value by itself. */
  serials: string[];
}

interface ColumnRow {
  owner: string;
  name: string;
  /** Its place in the primary key, or a falsy value. */
  place: number | null;
  serial: boolean | 0;
}

// Triggers fill `headcounts` from other tables, during a restore too, so it is left out.
const COLUMNS = {
  sqlite: sql<ColumnRow>`select t.name as owner, c.name, c.pk as place, 0 as serial
    from pragma_table_list t, pragma_table_info(t.name) c
    where t.type = 'table' and t.name not glob 'sqlite_*' and t.name <> 'headcounts' order by t.name, c.cid`,
  postgres: sql<ColumnRow>`select t.relname as owner, c.attname as name,
      array_position(k.conkey, c.attnum) as place, c.attidentity <> '' as serial
    from pg_class t join pg_namespace n on n.oid = t.relnamespace
    join pg_attribute c on c.attrelid = t.oid and c.attnum > 0 and not c.attisdropped
    left join pg_constraint k on k.conrelid = t.oid and k.contype = 'p'
    where t.relkind = 'r' and n.nspname = current_schema() order by t.relname, c.attnum`,
};

const REFERENCES = {
  sqlite: sql<{ child: string; parent: string }>`select t.name as child, f."table" as parent
    from sqlite_master t, pragma_foreign_key_list(t.name) f where t.type = 'table'`,
  postgres: sql<{ child: string; parent: string }>`select c.relname as child, p.relname as parent
    from pg_constraint f join pg_class c on c.oid = f.conrelid join pg_class p on p.oid = f.confrelid
    join pg_namespace n on n.oid = c.relnamespace where n.nspname = current_schema()`,
};

/** They follow the other tables, and say nothing true of a database that has been restored. */
const WRITTEN_BY_TRIGGERS = ['access_changes', 'account_notes', 'account_feed'];

/** The tables as the database itself lists them, each after those that it refers to. Search indexes are left out. */
export async function describeTables(db: Queryable): Promise<TableShape[]> {
  const { rows: columns } = await COLUMNS[db.kind].execute(db.sql);
  const { rows: references } = await REFERENCES[db.kind].execute(db.sql);
  const names = (rows: ColumnRow[]): string[] => rows.map((column) => column.name);
  const tables: TableShape[] = [];
  const seen = new Set<string>();

  function add(name: string): void {
    if (seen.has(name)) return;
    seen.add(name);
    for (const { child, parent } of references) if (child === name) add(parent);
    const own = columns.filter(({ owner }) => owner === name);
    const keyed = own.filter(({ place }) => place).sort((a, b) => Number(a.place) - Number(b.place));
    const serials = own.filter(({ serial }) => serial);
    tables.push({ name, columns: names(own), primaryKey: names(keyed), serials: names(serials) });
  }

  for (const { owner } of columns) if (!WRITTEN_BY_TRIGGERS.includes(owner)) add(owner);
  return tables;
}
