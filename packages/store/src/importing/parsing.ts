// Whether a line, by itself, is one of an export.
import { describe, isObject } from '@adaptree/interface/internal';
import { ImportError } from '../errors.js';
import { EXPORT_FORMAT, MOST_CHILDREN, valueIn, type Line } from '../exports/format.js';
import { isTooLong, mayBeId } from '../tables/keys.js';
import type { TextLine } from './lines.js';

type Test = (value: unknown) => boolean;

const isString: Test = (value) => typeof value === 'string';
const isId: Test = (value) => typeof value === 'string' && mayBeId(value);
const isCount: Test = (value) => Number.isSafeInteger(value) && (value as number) >= 0;
const isIndex: Test = (value) => isCount(value) && (value as number) < MOST_CHILDREN;

function listOf(test: Test): Test {
  return (value) => Array.isArray(value) && value.every(test);
}

function optional(test: Test): Test {
  return (value) => value === undefined || test(value);
}

function isAcl(value: unknown): boolean {
  const { id, copied, entries } = Object(value);
  return isString(id) && typeof copied === 'boolean' && Array.isArray(entries);
}

function isRising(value: unknown): boolean {
  return listOf(isIndex)(value) && (value as number[]).every((each, at, all) => at === 0 || all[at - 1]! < each);
}

const SHAPES: Record<Line['kind'], Record<string, Test>> = {
  'adaptree-export': { format: (value) => value === EXPORT_FORMAT, path: isString },
  node: {
    id: isId,
    parent: (value) => value === null || isId(value),
    name: (value) => typeof value === 'string' && !isTooLong(value),
    index: isIndex,
    valueIndexes: optional(isRising),
    acls: optional(listOf(isAcl)),
    outside: optional(listOf(isString)),
    // No database keeps these as they are, and a record has them escaped.
    record: (value) => typeof value === 'string' && !/[\0\p{Surrogate}]/u.test(value),
  },
  table: { name: isString, steps: isCount, columns: listOf(isString) },
  row: { values: listOf((cell) => valueIn(cell) !== undefined), outside: optional(listOf(isString)) },
  end: { nodes: isCount, rows: isCount },
};

export function damaged(line: number, reason: string, options?: { cause: unknown }): ImportError {
  return new ImportError(line, `${reason}. The file is damaged: export it again.`, options);
}

function checkHeader(json: unknown, number: number): void {
  const { kind, format } = Object(json);
  if (kind !== 'adaptree-export') {
    throw new ImportError(number, 'it is not the header of an export. Give what store.export() has written.');
  }
  if (Number.isInteger(format) && format > EXPORT_FORMAT) {
    throw new ImportError(
      number,
      `the export is in format ${format}, which is newer than this program. Upgrade adaptree.`,
    );
  }
}

export function parseLine({ number, text }: TextLine, isFirst: boolean): Line {
  let json: Record<string, unknown> | undefined;
  try {
    json = JSON.parse(text);
  } catch (cause) {
    if (!isFirst) throw damaged(number, 'it is cut short, or is not JSON', { cause });
  }
  if (isFirst) checkHeader(json, number);
  if (!isObject(json) || !isString(json.kind) || !Object.hasOwn(SHAPES, json.kind as string)) {
    throw damaged(number, 'it has no "kind" of an export');
  }
  const shape = SHAPES[json.kind as Line['kind']];
  for (const key in shape) {
    if (!shape[key]!(json[key])) throw damaged(number, `its "${key}" cannot be ${describe(json[key])}`);
  }
  for (const key in json) {
    if (key !== 'kind' && !Object.hasOwn(shape, key)) throw damaged(number, `it has the unknown key ${describe(key)}`);
  }
  return json as unknown as Line;
}
