// Which registrations a record needs, and whether this program has them.
import { ACL_PREFIX, annotationDefinitions } from '@adaptree/tree/internal';
import type { Graph, Json } from '../format.js';
import { markers, nodeTypes, valueTypes } from '../registry.js';
import { registerKnownTypes } from '../types/known.js';
import { libraryTypeById } from '../types/library-values.js';
import { NestedSchemas } from '../types/nested-schemas.js';
import { membersOf, versionOr1, walk } from './walk.js';

/** Something that a record names by its id. What has no versions is of version 1. */
export interface Usage {
  readonly kind: 'type' | 'annotation' | 'marker' | 'valueType' | 'acl';
  readonly id: string;
  readonly version: number;
}

export type Standing = 'current' | 'outdated' | 'unknown';

/** With repetitions. */
export function usagesIn(file: Graph): Usage[] {
  const usages: Usage[] = [];
  const note = (kind: Usage['kind'], id: Json | undefined, version = 1): void => {
    if (typeof id === 'string') usages.push({ kind, id, version });
  };
  registerKnownTypes();
  walk(file, {
    record({ type, version, provides }) {
      note('type', type, versionOr1(version));
      for (const id of membersOf(provides)) note('marker', id);
    },
    annotation(id, version) {
      if (id.startsWith(ACL_PREFIX)) note('acl', id.slice(ACL_PREFIX.length));
      else note('annotation', id, version);
    },
    tagged(value) {
      for (const id of membersOf(value.provides)) note('marker', id);
      note('marker', value.interface);
      note('valueType', membersOf(value.value)[0]);
      // A class that is held as a value has no fields to migrate.
      note('type', value.class, typeof value.class === 'string' ? currentTypeFor(value.class)?.version : 1);
    },
  });
  return usages;
}

/** What a node of that type is written as. */
function currentTypeFor(id: string): { id: string; version: number } | undefined {
  const type = nodeTypes.byId.get(id);
  return type && nodeTypes.byPrototype.get(type.Class.prototype);
}

function standingOfVersion(stored: number, current: number | undefined): Standing {
  if (current === undefined || stored > current) return 'unknown';
  return stored < current ? 'outdated' : 'current';
}

/** The serializer knows no list of permissions. */
export function standingOf({ kind, id, version }: Usage): Standing {
  switch (kind) {
    case 'type': {
      const current = currentTypeFor(id);
      if (!current || current.id === id) return standingOfVersion(version, current?.version);
      // A further id of a class follows the first, unless it has versions of its own.
      const own = nodeTypes.byId.get(id)!.version;
      return version > (own > 1 ? own : current.version) ? 'unknown' : 'outdated';
    }
    case 'annotation':
      return standingOfVersion(version, annotationDefinitions.get(id)?.version);
    case 'marker':
      return markers.has(id) || new NestedSchemas().withId(id) ? 'current' : 'unknown';
    case 'valueType':
      return valueTypes.byId.has(id) || libraryTypeById(id)?.canBeRead() ? 'current' : 'unknown';
    case 'acl':
      return 'unknown';
  }
}
