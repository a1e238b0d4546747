import type { DatabaseKind } from '../database.js';

// SQLite only. On PostgreSQL, counting holds up no other request, while a shared row would make writers queue.

interface Counted {
  table: string;
  /** The column that names the group or space. */
  by: string;
  /** The columns whose change can move a row in or out of a count. */
  watched: string;
  counts(row: string): string;
}

const COUNTED: Counted[] = [
  { table: 'group_members', by: 'group_name', watched: 'group_name', counts: () => 'true' },
  {
    table: 'participants',
    by: 'space_id',
    watched: 'space_id, withdrawn_at',
    counts: (row) => `${row}.withdrawn_at is null`,
  },
];

/** A count that falls to zero is deleted, so nothing is left of a group or space that was removed. */
function keptByTriggers({ table, by, watched, counts }: Counted): string[] {
  const add = `insert into headcounts select '${table}', new.${by}, 1 where ${counts('new')}
    on conflict do update set total = total + 1;`;
  const isOld = `counted = '${table}' and owner = old.${by} and ${counts('old')}`;
  const remove = `update headcounts set total = total - 1 where ${isOld};
    delete from headcounts where ${isOld} and total = 0;`;
  return [
    `insert into headcounts select '${table}', ${by}, count(*) from ${table} where ${counts(table)} group by ${by}`,
    `create trigger ${table}_headcount_insert after insert on ${table} begin ${add} end`,
    `create trigger ${table}_headcount_delete after delete on ${table} begin ${remove} end`,
    `create trigger ${table}_headcount_update after update of ${watched} on ${table} begin ${remove} ${add} end`,
  ];
}

export function headcounts(kind: DatabaseKind): string[] {
  if (kind !== 'sqlite') return [];
  return [
    `create table headcounts (
      counted text not null,
      owner text not null,
      total integer not null,
      primary key (counted, owner)
    ) without rowid`,
    ...COUNTED.flatMap(keptByTriggers),
  ];
}
