// Which schema holds the store. It is settled once, as the search path may lead elsewhere when a schema is made later.
import { DatabaseError } from '../../errors.js';
import type { Sql } from '../dialect.js';
import { quoted } from '../table-access.js';

/** The store's schema, and then the others in which a plugin's statement finds things. */
export type SearchPath = readonly [string, ...string[]];

interface Schema {
  readonly name: string;
  /** These two are 0 or 1. */
  readonly usable: number;
  readonly has_store: number;
}

const SELECT_SETTING = "SELECT current_setting('search_path') AS path, current_user AS role";

const SELECT_SCHEMAS = `SELECT nspname AS name, has_schema_privilege(n.oid, 'USAGE')::integer AS usable,
    EXISTS (SELECT FROM pg_class WHERE relnamespace = n.oid AND relname IN ('adaptree_store', 'adaptree_nodes'))::integer
      AS has_store
  FROM unnest(?::text[]) WITH ORDINALITY AS given (name, place) JOIN pg_namespace n ON nspname = given.name::name
  ORDER BY place`;

/** The server's own `current_schemas()` would leave out, without a word, those that the role may not use. */
function namesIn(path: string, role: string): string[] {
  return Array.from(path.matchAll(/"((?:[^"]|"")*)"|[^,\s]+/g), ([word, inQuotes]) => {
    const name = inQuotes?.replaceAll('""', '"') ?? word.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    return name === '$user' ? role : name;
  });
}

export async function settleSearchPath(sql: Sql, given: string | undefined, label: string): Promise<SearchPath> {
  const [{ path, role }] = (await sql.query(SELECT_SETTING)) as [{ path: string; role: string }];
  const schemas = await sql.query<Schema>(SELECT_SCHEMAS, [given === undefined ? namesIn(path, role) : [given]]);
  const usable = schemas.filter((schema) => schema.usable);
  const hasStore = (schema: Schema): boolean => schema.has_store === 1;
  const home = usable.find(hasStore) ?? schemas.find(hasStore) ?? usable[0] ?? schemas[0];
  if (!home) {
    if (given !== undefined) return [given];
    throw new DatabaseError(`The search path of ${label} leads to no schema: ${path}. Pass the option \`schema\`.`);
  }
  if (!home.usable) {
    const grant = `GRANT USAGE ON SCHEMA ${quoted(home.name)} TO ${quoted(role)}`;
    throw new DatabaseError(`The role has no permission to use the store's schema on ${label}. Run ${grant}.`);
  }
  return [home.name, ...usable.filter((schema) => schema !== home).map(({ name }) => name)];
}
