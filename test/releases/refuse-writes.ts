// Makes a database refuse certain updates, which stops a release's work at a known point.
import { runSql, type Location } from './stored-rows';

const tables = new Set<string>();

/** `condition` is SQL about the `old` and the `new` row. Each table can have only one condition. */
export async function refuseUpdates(location: Location, table: string, condition: string) {
  tables.add(table);
  const trigger = `create trigger refuse_${table} before update on ${table} for each row when (${condition})`;
  await runSql(
    location,
    location.DATABASE_URL
      ? `create or replace function refuse() returns trigger language plpgsql as $$ begin raise 'Refused'; end $$;
         ${trigger} execute function refuse()`
      : `${trigger} begin select raise(abort, 'Refused'); end`,
  );
}

export async function allowAllWrites(location: Location) {
  const triggers = Array.from(tables, (table) => `drop trigger refuse_${table};`).join('');
  await runSql(location, location.DATABASE_URL ? 'drop function refuse cascade' : triggers);
  tables.clear();
}
