import { describe, isObject, isUnwantedPromise } from '@adaptree/interface/internal';
import { annotationDefinitions } from '@adaptree/tree/internal';
import { expected, messageOf } from '../errors.js';
import type { Pairs } from '../format.js';
import { migratingBaseOf, nodeTypes, type NodeType } from '../registry.js';
import { pairsIn, type Parts } from '../codecs/codec.js';
import { builtInName } from '../types/built-ins.js';

/** Turns the fields of an older record into today's. */
export type Migration = (parts: Parts) => Parts;

function checkVersion(from: unknown, version: number, id: string): asserts from is number {
  if (typeof from !== 'number' || !Number.isInteger(from) || from < 1) expected('version to be a whole number from 1');
  if (from <= version) return;
  const versions = `it has version ${from} of ${describe(id)}, which is newer than this program's ${version}.`;
  throw new TypeError(`${versions} Upgrade the program.`);
}

const warnedOf = new WeakSet<NodeType>();

/** A subclass inherits no migration, which is easily overlooked. */
function warnOfMigratingBase(type: NodeType): void {
  const base = migratingBaseOf(type);
  if (!base || warnedOf.has(type)) return;
  warnedOf.add(type);
  const [own, inherited] = [type, base].map(({ Class, id }) => `${Class.name} (${describe(id)})`);
  console.warn(
    `The records of ${own} are loaded without the migrate() of its base class ${inherited}. ` +
      'Pass version and migrate when you register it too, or { version: 1 } if it needs none.',
  );
}

/** The migration that a record needs, if any. It refuses a record that is newer than its class. */
export function migrationFor(type: NodeType, from: unknown = 1): Migration | undefined {
  // A further id of a class follows the first, unless it has versions of its own.
  const current = type.version > 1 ? type : nodeTypes.byPrototype.get(type.Class.prototype)!;
  const { version, migrate } = current;
  checkVersion(from, version, type.id);
  if (!current.isVersioned) warnOfMigratingBase(current);
  if (from === version || !migrate) return undefined;

  return (parts) => {
    const name = `migrate() of ${describe(type.id)}`;
    const properties = new Map(pairsIn(parts, 'fieldProperties'));
    let migrated: unknown;
    try {
      migrated = migrate(Object.fromEntries([...pairsIn(parts, 'fields'), ...properties]), from);
    } catch (cause) {
      throw new TypeError(`${name} failed for version ${from}: ${messageOf(cause)}`, { cause });
    }
    const pairs = entriesOf(migrated, name);
    return {
      ...parts,
      fields: pairs.filter(([key]) => !properties.has(key)),
      fieldProperties: pairs.filter(([key]) => properties.has(key)),
    };
  };
}

function entriesOf(migrated: unknown, name: string): Pairs {
  const kind = isObject(migrated) ? builtInName(migrated) : undefined;
  if (!isUnwantedPromise(migrated) && (kind === 'Object' || kind === 'null')) return Object.entries(migrated as object);
  throw new TypeError(`${name} must give the fields as a plain object, at once, but gave ${describe(migrated)}.`);
}

/** Turns the value of an older annotation into today's, if that is needed. It refuses a newer one. */
export function annotationMigrationFor(id: string, from: number): ((value: unknown) => unknown) | undefined {
  const { version, migrate } = annotationDefinitions.get(id) ?? { version: from };
  checkVersion(from, version, id);
  if (from === version || !migrate) return undefined;

  return (value) => {
    const name = `migrate() of the annotation ${describe(id)}`;
    let migrated: unknown;
    try {
      migrated = migrate(value, from);
    } catch (cause) {
      throw new TypeError(`${name} failed for version ${from}: ${messageOf(cause)}`, { cause });
    }
    const isLost = migrated === undefined && value !== undefined;
    if (!isLost && !isUnwantedPromise(migrated)) return migrated;
    throw new TypeError(`${name} must give the value, at once, but gave ${describe(migrated)}.`);
  };
}
