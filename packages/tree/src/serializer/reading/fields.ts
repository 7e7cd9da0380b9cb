import { describe, isObject, isUnwantedPromise } from '@adaptree/interface/internal';
import { restoreFieldValue } from '@adaptree/schema/internal';
import { expected, messageOf } from '../errors.js';
import { asStrings, define, type Pairs } from '../format.js';
import { nodeTypes, type NodeType } from '../registry.js';
import { pairsIn, type Parts } from '../styles/style.js';
import { builtInName } from '../types/built-ins.js';
import { inherited, isMember, isStructural } from '../types/instances.js';

/** Turns the fields of an older record into today's. */
export type Migration = (parts: Parts) => Parts;

/** The migration that a record needs, if any. It refuses a record that is newer than its class. */
export function migrationFor(type: NodeType, from: unknown = 1): Migration | undefined {
  // A further id of a class follows the first, unless it has versions of its own.
  const { version, migrate } = type.version > 1 ? type : nodeTypes.byPrototype.get(type.Class.prototype)!;
  if (typeof from !== 'number' || !Number.isInteger(from) || from < 1) expected('version to be a whole number from 1');
  if (from > version) {
    const versions = `it has version ${from} of ${describe(type.id)}, which is newer than this program's ${version}.`;
    throw new TypeError(`${versions} Upgrade the program.`);
  }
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

function loadField(object: object, key: string, value: unknown): void {
  if (isStructural(object, key)) expected(`no field ${describe(key)}`);
  const own = Object.getOwnPropertyDescriptor(object, key);
  const hidden = own ?? inherited(object, key);
  // A field may have become a property with a setter since the file was written.
  if (own?.writable || hidden?.set) Reflect.set(object, key, value);
  else if (own && 'value' in own) Object.defineProperty(object, key, { value });
  else if (own || isMember(hidden)) expected(`no field ${describe(key)}, which would hide a member of the class`);
  else define(object, key, value);
}

function deleteField(object: object, key: string): void {
  const isGone = !isStructural(object, key) && Reflect.deleteProperty(object, key);
  if (!isGone) expected(`no deleted field ${describe(key)}, which the class does not give up`);
}

export function loadFields(object: object, parts: Parts): void {
  if (parts.deletedFields !== undefined) {
    for (const key of asStrings(parts.deletedFields, 'deletedFields')) deleteField(object, key);
  }
  for (const [key, value] of pairsIn(parts, 'fields')) loadField(object, key, value);
  const unwritten = parts.unwritten === undefined ? undefined : asStrings(parts.unwritten, 'unwritten');
  for (const [name, value] of pairsIn(parts, 'fieldProperties')) {
    // What is no field property any more is a field like any other.
    if (!restoreFieldValue(object, name, value, unwritten?.includes(name))) loadField(object, name, value);
  }
}
