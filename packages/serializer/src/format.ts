import { isObject } from '@adaptree/interface/internal';
import { expected } from './errors.js';

export const NEWEST_FORMAT = 2;

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };
export type Pairs = [key: string, value: unknown][];

/** How a part of a record is written. */
export interface PartFormat {
  /**
   * `pairs` is a list of `[key, value]`, whose order counts. `names` is an object from names to values. `plain` is JSON
   * as it is, and `value` a single value.
   */
  readonly shape: 'pairs' | 'names' | 'plain' | 'value';
  /** The first format that has it. */
  readonly since: number;
}

const PARTS: ReadonlyMap<string, PartFormat> = new Map([
  ['version', { shape: 'plain', since: 2 }],
  ['provides', { shape: 'plain', since: 1 }],
  ['site', { shape: 'plain', since: 1 }],
  ['fields', { shape: 'names', since: 1 }],
  ['deletedFields', { shape: 'value', since: 2 }],
  ['fieldProperties', { shape: 'names', since: 1 }],
  ['unwritten', { shape: 'value', since: 2 }],
  ['children', { shape: 'pairs', since: 1 }],
  ['deletedChildren', { shape: 'value', since: 2 }],
  ['nodespaces', { shape: 'pairs', since: 1 }],
  ['attributes', { shape: 'pairs', since: 1 }],
  ['levels', { shape: 'names', since: 1 }],
  ['mode', { shape: 'value', since: 2 }],
  ['state', { shape: 'names', since: 1 }],
  ['annotations', { shape: 'plain', since: 2 }],
]);
const OTHER_PART: PartFormat = { shape: 'value', since: 1 };

export function formatOfPart(part: string): PartFormat {
  return PARTS.get(part) ?? OTHER_PART;
}

/** The tags of values that format 1 does not have. */
export const FORMAT_2_TAGS: ReadonlySet<string> = new Set(['link', 'initial', 'outer']);

/** Records, and the values that they share: those of a file, or of one annotation. */
export interface Graph {
  readonly nodes: readonly Json[];
  readonly objects: readonly Json[];
}

/** The top level of a text. */
export interface TreeFile extends Graph {
  readonly format: number;
  /** The indexes of the nodes, if a list was written. */
  readonly list: readonly number[] | undefined;
}

/** Whether a value is written as it is, with no tag. */
export function isItsOwnJson(value: unknown): value is string | number | boolean | null {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  return typeof value === 'string' || typeof value === 'boolean' || value === null;
}

export function asObject(json: unknown, what: string): JsonObject {
  return isObject(json) && !Array.isArray(json) ? (json as JsonObject) : expected(`${what} to be an object`);
}

export function asArray<T = Json>(json: unknown, what: string): T[] {
  return Array.isArray(json) ? json : expected(`${what} to be an array`);
}

export function asString(json: unknown, what: string): string {
  return typeof json === 'string' ? json : expected(`${what} to be a string`);
}

export function asStrings(json: unknown, what: string): string[] {
  return asArray(json, what).map((item) => asString(item, `each of the ${what}`));
}

export function asPair(json: unknown, what: string): [Json, Json] {
  return Array.isArray(json) && json.length === 2 ? (json as [Json, Json]) : expected(`${what} to be a pair`);
}

export function itemAt<T>(items: readonly T[], index: unknown, what: string): T {
  const item = Number.isInteger(index) ? items[index as number] : undefined;
  return item === undefined ? expected(`${what} to be an index below ${items.length}`) : item;
}

/** An own property under any name, `__proto__` too. */
export function define(object: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

/** Sets a key that is a user's. Assigning is much faster than defining, and the same unless the key is inherited. */
export function setOwn(object: object, key: string, value: unknown): void {
  if (key in object) define(object, key, value);
  else (object as Record<string, unknown>)[key] = value;
}

/** Whether two pieces of JSON would be the same text. It goes no deeper than the shallower, nor into what they share. */
export function isSameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b)) return false;
  if (Array.isArray(a) || Array.isArray(b)) {
    if (!Array.isArray(a) || !Array.isArray(b) || a.length !== b.length) return false;
    return a.every((item, index) => isSameJson(item, b[index]));
  }
  const [ours, theirs] = [a as JsonObject, b as JsonObject];
  const theirKeys = Object.keys(theirs);
  let next = 0;
  for (const key of Object.keys(ours)) {
    if (ours[key] === undefined) continue;
    while (next < theirKeys.length && theirs[theirKeys[next]!] === undefined) next++;
    if (key !== theirKeys[next++] || !isSameJson(ours[key], theirs[key])) return false;
  }
  for (; next < theirKeys.length; next++) if (theirs[theirKeys[next]!] !== undefined) return false;
  return true;
}

const CHUNK = 8192;

export function toBase64(bytes: Uint8Array): string {
  let text = '';
  for (let start = 0; start < bytes.length; start += CHUNK) {
    text += String.fromCharCode(...bytes.subarray(start, start + CHUNK));
  }
  return btoa(text);
}

export function fromBase64(json: unknown): Uint8Array {
  const encoded = asString(json, 'bytes');
  if (encoded.length % 4 !== 0 || /[^A-Za-z0-9+/]/.test(encoded.replace(/==?$/, ''))) expected('bytes to be Base64');
  const text = atob(encoded);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
