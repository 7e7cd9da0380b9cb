// Compares values of two texts, in which the same node or object may have another index.
import { getOrCreate, isObject } from '@adaptree/interface/internal';
import { formatOfPart, type Json, type JsonObject } from '../format.js';

/** What the indexes of a value count in: a whole text, or one annotation. */
export interface Scope {
  readonly graph: JsonObject;
  /** The scope around an annotation. */
  readonly around?: Scope;
}

/** A piece of JSON, and what it stands for. */
interface Piece {
  readonly role: 'value' | 'record' | 'names' | 'annotations' | 'annotation';
  readonly json: Json | undefined;
  readonly scope: Scope;
}

/** They follow from what holds a record. */
const PLACE_PARTS = new Set(['parent', 'otherParents']);

function itemOf({ graph }: Scope, table: string, index: Json): Json | undefined {
  return (graph[table] as Json[] | undefined)?.[index as number];
}

/** The node of the row itself holds everything, so a reference to it is a mere name. */
function recordAt(scope: Scope, index: Json): Piece {
  if (index === 0 && !scope.around) return { role: 'value', json: { top: true }, scope };
  return { role: 'record', json: itemOf(scope, 'nodes', index), scope };
}

/** Follows the tags that stand for something elsewhere. */
function resolve(piece: Piece): Piece {
  let { json, scope } = piece;
  if (piece.role === 'annotation' && isObject(json)) {
    scope = { graph: json as JsonObject, around: scope };
    json = scope.graph.value;
  } else if (piece.role !== 'value') return piece;

  while (isObject(json) && 'outer' in json && scope.around) {
    json = itemOf(scope, 'outer', json.outer!);
    scope = scope.around;
  }
  if (isObject(json) && 'ref' in json) json = itemOf(scope, 'objects', json.ref!);
  if (isObject(json) && 'node' in json) return recordAt(scope, json.node!);
  return { role: 'value', json, scope };
}

/** A link does not own its target, so only what tells that from other nodes counts. */
function linkTarget(scope: Scope, index: number): Json {
  if (index === 0 && !scope.around) return { top: true };
  const { type = null, name = null, uuid = null } = (itemOf(scope, 'nodes', index) ?? {}) as JsonObject;
  return [type, name, uuid];
}

function memberOf({ role, json: container, scope }: Piece, key: string): Piece {
  const json = (container as JsonObject)[key];
  if (role === 'annotations') return { role: 'annotation', json, scope };
  if (role === 'record' && key === 'annotations') return { role: 'annotations', json, scope };
  if (role === 'record' && formatOfPart(key).shape === 'names') return { role: 'names', json, scope };
  if (role === 'value') {
    if (key === 'object' || key === 'dictionary') return { role: 'names', json, scope };
    if (key === 'link' && typeof json === 'number') return { role, json: linkTarget(scope, json), scope };
    if (key === 'initial' && Array.isArray(json)) return { role, json: json.slice(1), scope };
  }
  return { role: 'value', json, scope };
}

function keysOf({ role, json }: Piece): string[] {
  const keys = Object.keys(json as object);
  return role === 'record' ? keys.filter((key) => !PLACE_PARTS.has(key)) : keys;
}

/** Whether two values, or two annotations, hold the same. Which of their objects are shared does not count. */
export function isSameValue(role: 'value' | 'annotation', ...sides: [Json | undefined, Scope][]): boolean {
  const pending = [sides.map(([json, scope]): Piece => ({ role, json, scope }))];
  const compared = new Map<object, Set<object>>();
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [a, b] = pair.map(resolve) as [Piece, Piece];
    if (!isObject(a.json) || !isObject(b.json)) {
      if (a.json !== b.json) return false;
      continue;
    }
    const partners = getOrCreate(compared, a.json, () => new Set<object>());
    if (partners.has(b.json)) continue;
    partners.add(b.json);

    const keys = keysOf(a);
    const isSameKind = a.role === b.role && Array.isArray(a.json) === Array.isArray(b.json);
    if (!isSameKind || keys.length !== keysOf(b).length) return false;
    for (const key of keys) {
      if (!Object.hasOwn(b.json, key)) return false;
      pending.push([memberOf(a, key), memberOf(b, key)]);
    }
  }
  return true;
}
