import { implementedBy, isInterface, type Class, type Interface } from '@adaptree/interface';
import { getOrCreate, isObject } from '@adaptree/interface/internal';
import { fieldsOfProperties } from '@adaptree/schema/internal';
import { markers, nodeTypes } from '../registry.js';

/** What an `Object` field, a collection and a mapping have. */
interface Nesting {
  readonly schema?: unknown;
  readonly keyType?: unknown;
  readonly valueType?: unknown;
}

function membersOf(iface: Interface): unknown[] {
  return iface.names({ all: true }).map((name) => iface.get(name));
}

function fieldsOf(Class: Class): unknown[] {
  return [...[...implementedBy(Class)].flatMap(membersOf), ...fieldsOfProperties(Class.prototype)];
}

function schemaOf(field: Nesting): Interface | undefined {
  try {
    const { schema } = field;
    const given: unknown = typeof schema === 'function' && !isInterface(schema) ? schema() : schema;
    return isInterface(given) ? given : undefined;
  } catch {
    // A schema that comes later and is not there yet has no objects either.
    return undefined;
  }
}

/** The schemas of the `Object` fields among these fields, and in those schemas, at any depth. */
function schemasBelow(start: readonly unknown[]): Set<Interface> {
  const schemas = new Set<Interface>();
  const fields = new Set(start);
  for (const field of fields) {
    if (!isObject(field)) continue;
    const { keyType, valueType } = field as Nesting;
    fields.add(keyType).add(valueType);
    const schema = schemaOf(field as Nesting);
    if (!schema || schemas.has(schema)) continue;
    schemas.add(schema);
    for (const member of membersOf(schema)) fields.add(member);
  }
  return schemas;
}

/** The interfaces that `parse` marks nested objects with, for the registered classes and markers as they are now. */
export class NestedSchemas {
  private byId: Map<string, Interface[]> | undefined;
  private byClass: Map<Class, Set<Interface>> | undefined;

  /** The one schema with this id. If two have it, neither can be told from the other. */
  withId(id: string): Interface | undefined {
    const schemas = (this.byId ??= NestedSchemas.list()).get(id);
    return schemas?.length === 1 ? schemas[0] : undefined;
  }

  /** Those of one class, which may have been replaced since. */
  of(Class: Class): ReadonlySet<Interface> {
    return getOrCreate((this.byClass ??= new Map<Class, Set<Interface>>()), Class, () => schemasBelow(fieldsOf(Class)));
  }

  private static list(): Map<string, Interface[]> {
    const ofClasses = [...nodeTypes.byId.values()].flatMap(({ Class }) => fieldsOf(Class));
    const ofMarkers = [...markers.values()].flatMap(membersOf);
    const byId = new Map<string, Interface[]>();
    for (const schema of schemasBelow([...ofClasses, ...ofMarkers]))
      getOrCreate(byId, schema.id, () => []).push(schema);
    return byId;
  }
}
