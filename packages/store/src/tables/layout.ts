import type { NodeColumn, Sql } from '../engines/dialect.js';
import { quoted } from '../engines/table-access.js';
import { StoreFormatError } from '../errors.js';
import { ROOT_ID } from './keys.js';
import { inFormat, LATEST_FORMAT, NODES, ownTablesOf, STORE, type OwnTable } from './own-tables.js';
import type { Settings } from './settings.js';

/** The row of `adaptree_store`. */
export interface StoreRow {
  readonly format: number;
  readonly settings?: string | null;
}

/** Runs statements on a database whose layout is known. */
export interface StoreSql extends Sql {
  readonly layout: Layout;
}

function columnsOf(table: OwnTable, format: number): string[] {
  return inFormat(table, format).columns.map(({ name }) => name);
}

function parseSettings(label: string, text: string): Settings {
  try {
    return JSON.parse(text) ?? {};
  } catch (cause) {
    throw new StoreFormatError(`The settings of ${label} are damaged. Restore it from a backup.`, { cause });
  }
}

export function refuseNewerFormat(label: string, format: number): void {
  if (format <= LATEST_FORMAT) return;
  const found = `${label} is in store format ${format}`;
  const known = `this version of adaptree reads up to format ${LATEST_FORMAT}`;
  throw new StoreFormatError(`${found}, and ${known}. Upgrade adaptree.`);
}

/** The format and the settings of a database at one time, and what follows from them for statements. */
export class Layout {
  readonly format: number;
  readonly settings: Settings;
  readonly nodeColumnNames: readonly string[];
  /** The same, with commas. */
  readonly nodeColumns: string;
  /** Selects rows of nodes, and lacks only its `WHERE`. */
  readonly selectNodes: string;
  /** Gives the root's row together with the `StoreRow`. Every transaction begins with it. */
  readonly firstStatement: string;
  /** The tables whose rows go when their node does. */
  readonly dependents: readonly NodeColumn[];
  /** Those of them that are plugins'. */
  readonly pluginDependents: readonly NodeColumn[];
  private readonly settingsText: StoreRow['settings'];

  constructor(
    /** What messages call the database. */
    readonly label: string,
    { format, settings }: StoreRow,
  ) {
    this.format = format;
    this.settingsText = settings;
    this.settings = parseSettings(label, settings ?? '{}');
    this.nodeColumnNames = columnsOf(NODES, format);
    this.nodeColumns = this.nodeColumnNames.join(', ');
    this.selectNodes = `SELECT ${this.nodeColumns} FROM adaptree_nodes`;
    this.firstStatement =
      `SELECT ${this.nodeColumns}, ${columnsOf(STORE, format).join(', ')} ` +
      `FROM adaptree_nodes, adaptree_store WHERE id = '${ROOT_ID}'`;
    // A later table may have a foreign key into an earlier one.
    this.pluginDependents = (this.settings.tables ?? [])
      .flatMap(({ name, node }) => (node ? { table: quoted(name), column: quoted(node) } : []))
      .reverse();
    this.dependents = [
      ...this.pluginDependents,
      ...ownTablesOf(format).flatMap(({ name, node }) => (node ? { table: name, column: node } : [])),
    ];
  }

  /** Reads the layout of a database whose format is known. */
  static async read(sql: Sql, label: string, format: number): Promise<Layout> {
    refuseNewerFormat(label, format);
    const [row] = await sql.query<StoreRow>(`SELECT ${columnsOf(STORE, format).join(', ')} FROM adaptree_store`);
    return new Layout(label, row!);
  }

  isOf({ format, settings }: StoreRow): boolean {
    return format === this.format && settings === this.settingsText;
  }

  /** For an option or a call that an earlier format has no room for. `what` begins a sentence. */
  requireFormat(format: number, what: string): void {
    if (this.format >= format) return;
    throw new StoreFormatError(
      `${what} needs store format ${format}, and ${this.label} is in format ${this.format}. ` +
        'Stop the programs of earlier releases, and open it with { upgrade: true }.',
    );
  }
}

export function withLayout(sql: Sql, layout: Layout): StoreSql {
  return { layout, dialect: sql.dialect, query: (...statement) => sql.query(...statement) };
}
