import { isComplex, isDecimal, isFraction } from './number-kinds.js';
import { entriesOf, isBytes, isDate, isMap, isPlainObject, isSet, tagOf } from './shapes.js';

/** Whole numbers are equal whatever their kind. */
function narrowed(value: unknown): unknown {
  if (isFraction(value) && value.d === 1n) value = value.s * value.n;
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** The content of an object that is compared by value and has no parts to descend into. */
function contentOf(value: object): string | undefined {
  if (isDate(value)) return `Date ${value.getTime()}`;
  if (isBytes(value)) return `Bytes ${value.join()}`;
  if (isDecimal(value)) return `Decimal ${value.toExponential()}`;
  if (isFraction(value)) return `Fraction ${value.s * value.n}/${value.d}`;
  if (isComplex(value)) return `Complex ${value.re} ${value.im}`;
  const tag = tagOf(value);
  return tag.startsWith('Temporal.') ? `${tag} ${value}` : undefined;
}

/** A value whose parts are being numbered. A task for each level would take several times the room. */
interface OpenValue {
  readonly value: object;
  readonly kind: 'list' | 'set' | 'mapping';
  /** Of a mapping, keys and values by turns. */
  readonly parts: readonly unknown[];
  readonly ids: number[];
  readonly holder: OpenValue | undefined;
}

function contentOfParts({ kind, ids }: OpenValue): string {
  if (kind === 'list') return `list ${ids}`;
  if (kind === 'set') return `set ${ids.sort()}`;
  const entries: string[] = [];
  for (let index = 0; index < ids.length; index += 2) entries.push(`${ids[index]}:${ids[index + 1]}`);
  return `mapping ${entries.sort()}`;
}

/**
 * Numbers values so that equal ones get the same number, in time proportional to their size. Arrays, plain objects,
 * maps, sets, dates, bytes and numbers are compared by content. Other objects, and the link that closes a cycle, by identity.
 */
export class ValueIds {
  private readonly byIdentity = new Map<unknown, number>();
  private readonly byContent = new Map<string, number>();
  private count: number;

  /** It continues `base` without adding to it. */
  constructor(private readonly base?: ValueIds) {
    this.count = base?.count ?? 0;
  }

  of(value: unknown): number {
    let result = this.begin(value, undefined);
    while (typeof result !== 'number') {
      const open: OpenValue = result;
      if (open.ids.length < open.parts.length) {
        const part = this.begin(open.parts[open.ids.length], open);
        if (typeof part === 'number') open.ids.push(part);
        else result = part;
        continue;
      }
      const id = this.settle(open.value, contentOfParts(open));
      open.holder?.ids.push(id);
      result = open.holder ?? id;
    }
    return result;
  }

  /** Like `of`, but the table does not grow. A value that it does not have gets a number that nothing in it has. */
  peek(value: unknown): number {
    return this.byIdentity.get(value) ?? new ValueIds(this).of(value);
  }

  private begin(given: unknown, holder: OpenValue | undefined): number | OpenValue {
    const value = narrowed(given);
    const known = this.byIdentity.get(value) ?? this.base?.byIdentity.get(value);
    if (known !== undefined) return known;
    const id = this.count++;
    this.byIdentity.set(value, id);
    if (typeof value !== 'object' || value === null) return id;
    if (Array.isArray(value)) return { value, kind: 'list', parts: value, ids: [], holder };
    const content = contentOf(value);
    if (content !== undefined) return this.settle(value, content);
    if (isSet(value)) return { value, kind: 'set', parts: [...value], ids: [], holder };
    if (!isMap(value) && !isPlainObject(value)) return id;
    const parts: unknown[] = [];
    for (const [key, item] of entriesOf(value)) parts.push(key, item);
    return { value, kind: 'mapping', parts, ids: [], holder };
  }

  private settle(value: object, content: string): number {
    const id = this.byContent.get(content) ?? this.base?.byContent.get(content) ?? this.byIdentity.get(value)!;
    this.byContent.set(content, id);
    this.byIdentity.set(value, id);
    return id;
  }
}

export function sameValue(a: unknown, b: unknown): boolean {
  const ids = new ValueIds();
  return a === b || ids.of(a) === ids.of(b);
}
