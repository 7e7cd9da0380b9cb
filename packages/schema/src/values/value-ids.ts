import { isComplex, isDecimal, isFraction } from './number-kinds.js';
import { entriesOf, isBytes, isDate, isMap, isPlainObject, isSet, tagOf } from './shapes.js';
import { complete, type Task } from './task.js';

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
    const id = this.begin(value);
    return typeof id === 'number' ? id : complete(id);
  }

  /** Like `of`, but the table does not grow. A value that it does not have gets a number that nothing in it has. */
  peek(value: unknown): number {
    return this.byIdentity.get(value) ?? new ValueIds(this).of(value);
  }

  private begin(given: unknown): number | Task<number> {
    const value = narrowed(given);
    const known = this.byIdentity.get(value) ?? this.base?.byIdentity.get(value);
    if (known !== undefined) return known;
    const id = this.count++;
    this.byIdentity.set(value, id);
    if (typeof value !== 'object' || value === null) return id;
    const content = contentOf(value);
    if (content !== undefined) return this.settle(value, content);
    return Array.isArray(value) || isSet(value) || isMap(value) || isPlainObject(value) ? this.ofParts(value) : id;
  }

  private *ofParts(value: object): Task<number> {
    const kind = Array.isArray(value) ? 'list' : isSet(value) ? 'set' : 'mapping';
    const parts: (number | string)[] = [];
    for (const part of kind === 'mapping' ? entriesOf(value) : (value as Iterable<unknown>)) {
      const ids: number[] = [];
      for (const each of kind === 'mapping' ? (part as unknown[]) : [part]) {
        const id = this.begin(each);
        ids.push(typeof id === 'number' ? id : ((yield id) as number));
      }
      parts.push(ids.join(':'));
    }
    return this.settle(value, `${kind} ${kind === 'list' ? parts : parts.sort()}`);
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
