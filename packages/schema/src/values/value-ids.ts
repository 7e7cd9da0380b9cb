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
  /** Where the numbers of its parts begin, on the one stack of all open values. */
  readonly start: number;
  readonly parent: OpenValue | undefined;
}

function contentOfParts(kind: OpenValue['kind'], ids: number[]): string | number {
  // The deepest nesting is of lists of one, and is spared a text for each level.
  if (kind === 'list') return ids.length === 1 ? ids[0]! : `list ${ids}`;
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
  private readonly byContent = new Map<string | number, number>();
  private readonly partIds: number[] = [];
  private count: number;

  /** It continues `base` without adding to it. */
  constructor(private readonly base?: ValueIds) {
    this.count = base?.count ?? 0;
  }

  of(value: unknown): number {
    const { partIds } = this;
    let result = this.begin(value, undefined);
    while (typeof result !== 'number') {
      const open: OpenValue = result;
      const doneCount = partIds.length - open.start;
      if (doneCount < open.parts.length) {
        const part = this.begin(open.parts[doneCount], open);
        if (typeof part === 'number') partIds.push(part);
        else result = part;
        continue;
      }
      const id = this.settle(open.value, contentOfParts(open.kind, partIds.splice(open.start)));
      if (open.parent) partIds.push(id);
      result = open.parent ?? id;
    }
    return result;
  }

  /** Like `of`, but the table does not grow. A value that it does not have gets a number that nothing in it has. */
  peek(value: unknown): number {
    return this.byIdentity.get(value) ?? new ValueIds(this).of(value);
  }

  private begin(given: unknown, parent: OpenValue | undefined): number | OpenValue {
    const value = narrowed(given);
    const known = this.byIdentity.get(value) ?? this.base?.byIdentity.get(value);
    if (known !== undefined) return known;
    const id = this.count++;
    this.byIdentity.set(value, id);
    if (typeof value !== 'object' || value === null) return id;
    const start = this.partIds.length;
    if (Array.isArray(value)) return { value, kind: 'list', parts: value, start, parent };
    const content = contentOf(value);
    if (content !== undefined) return this.settle(value, content);
    if (isSet(value)) return { value, kind: 'set', parts: [...value], start, parent };
    if (!isMap(value) && !isPlainObject(value)) return id;
    const parts: unknown[] = [];
    for (const [key, item] of entriesOf(value)) parts.push(key, item);
    return { value, kind: 'mapping', parts, start, parent };
  }

  private settle(value: object, content: string | number): number {
    const equal = this.byContent.get(content) ?? this.base?.byContent.get(content);
    if (equal !== undefined) {
      this.byIdentity.set(value, equal);
      return equal;
    }
    const id = this.byIdentity.get(value)!;
    this.byContent.set(content, id);
    return id;
  }
}

export function sameValue(a: unknown, b: unknown): boolean {
  const ids = new ValueIds();
  return a === b || ids.of(a) === ids.of(b);
}
