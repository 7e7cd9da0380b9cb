// What opening does to a database, all in one transaction: its tables, the upgrade, the settings, the root.
import { InvalidArgumentError } from '@adaptree/interface';
import { within, type Connection, type Engine } from '../engines/engine.js';
import type { Layout } from '../tables/layout.js';
import { LATEST_FORMAT } from '../tables/own-tables.js';
import type { Settings } from '../tables/settings.js';
import { inspect, type Findings } from './inspect.js';
import { createTables, saveSettings, upgradeTables } from './own-tables.js';

/** What an option of `openStore` wants of the stored settings. */
export interface SettingsChange {
  /** It may throw, for a format that has no room for the option. */
  isDue(layout: Layout, tableNames: readonly string[]): boolean;
  /** Gives all settings as they are to be. No writer runs meanwhile. */
  apply(connection: Connection, settings: Settings): Promise<Settings>;
}

export interface SetUpPlan {
  readonly upgrade: boolean;
  readonly changes: readonly SettingsChange[];
  /** Stores the first content. Without it, a database that has no root is refused. */
  readonly plant: ((connection: Connection, layout: Layout) => Promise<void>) | undefined;
}

function isReady({ layout, hasRoot, tableNames }: Findings, plan: SetUpPlan, label: string): boolean {
  if (!hasRoot && !plan.plant) {
    throw new InvalidArgumentError(`${label} holds no tree. To make one, pass the option \`root\`.`);
  }
  if (!layout || !hasRoot || (plan.upgrade && layout.format < LATEST_FORMAT)) return false;
  return !plan.changes.some((change) => change.isDue(layout, tableNames));
}

async function carryOut(connection: Connection, found: Findings, plan: SetUpPlan, label: string): Promise<Layout> {
  // A writer that has begun goes by the old format and settings, so it must end first.
  if (found.layout) await connection.dialect.holdOffWriters(connection);
  let layout = found.layout ?? (await createTables(connection, label, LATEST_FORMAT));
  if (plan.upgrade && layout.format < LATEST_FORMAT) {
    layout = await upgradeTables(connection, layout, LATEST_FORMAT);
  }
  for (const change of plan.changes) {
    if (!change.isDue(layout, found.tableNames)) continue;
    layout = await saveSettings(connection, layout, await change.apply(connection, layout.settings));
  }
  if (!found.hasRoot) await plan.plant!(connection, layout);
  return layout;
}

/** A database that needs nothing is only read. */
export async function setUp(engine: Engine, plan: SetUpPlan): Promise<Layout> {
  const { label } = engine;
  const seen = await within(engine, 'read', (connection) => inspect(connection, label));
  if (isReady(seen, plan, label)) return seen.layout!;
  return within(engine, 'setUp', async (connection) => {
    // Another process may have got there first.
    const found = await inspect(connection, label);
    if (isReady(found, plan, label)) return found.layout!;
    const layout = await carryOut(connection, found, plan, label);
    await connection.commit();
    return layout;
  });
}
