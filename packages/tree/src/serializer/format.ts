import { isObject } from '@adaptree/interface/internal';
import { expected } from './errors.js';

export const NEWEST_FORMAT = 2;

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };
export type Pairs = [key: string, value: unknown][];

/** The parts of a record that are lists of `[key, value]`, as their order counts. */
export const PAIR_PARTS: ReadonlySet<string> = new Set(['children', 'nodespaces', 'attributes']);
/** The parts that are JSON objects from names to values. All further parts are single values. */
export const NAMED_PARTS: ReadonlySet<string> = new Set(['fields', 'fieldProperties', 'state', 'levels']);
/** The keys of a record that format 1 does not have. */
export const FORMAT_2_PARTS: ReadonlySet<string> = new Set([
  'version',
  'deletedFields',
  'unwritten',
  'annotations',
  'deletedChildren',
  'mode',
]);
/** The tags of values that format 1 does not have. */
export const FORMAT_2_TAGS: ReadonlySet<string> = new Set(['link', 'initial', 'outer']);

/** Records, and the values that they share: those of a file, or of one annotation. */
export interface Graph {
  readonly nodes: readonly Json[];
  readonly objects: readonly Json[];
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
