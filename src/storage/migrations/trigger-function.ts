/**
 * A PostgreSQL trigger function that finds tables in the schema of the row that fired it, whatever the writer's search
 * path. Its own `set` clause puts that path back. Migrations use this, so its text must never change.
 */
export function triggerFunction(name: string, statements: string): string {
  return `create or replace function ${name}() returns trigger language plpgsql set search_path = pg_catalog as $$ begin
    perform set_config('search_path', quote_ident(tg_table_schema) || ', pg_temp', true);
    ${statements};
    return null;
  end $$`;
}
