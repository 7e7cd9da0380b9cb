import { getOrCreate, isObject, sourceOf } from '@adaptree/interface/internal';
import { Link } from '@adaptree/tree';
import { reach } from '@adaptree/tree/internal';
import { builtInName, membersOf, ownValue, type Step } from '../types/built-ins.js';

/** The path from a node to something in one of its fields. */
export interface FieldPath {
  readonly from?: FieldPath;
  readonly step: Step;
}

export function stepsOf(path: FieldPath): Step[] {
  const steps: Step[] = [];
  for (let each: FieldPath | undefined = path; each; each = each.from) steps.push(each.step);
  return steps.reverse();
}

/** The code in a field, which the constructor brings back. */
export interface Code {
  readonly places: ReadonlyMap<unknown, FieldPath>;
  /** Whether there is nothing else in the field, which then need not be written at all. */
  readonly isWholeField: boolean;
}

function isSameFunction(a: unknown, b: unknown): boolean {
  if (typeof a !== 'function' || typeof b !== 'function') return false;
  return a === b || (a.name === b.name && sourceOf(a) === sourceOf(b));
}

function hasHiddenMembers(container: object): boolean {
  if (builtInName(container) !== 'Object') return false;
  return Reflect.ownKeys(container).some((key) => {
    const property = Object.getOwnPropertyDescriptor(container, key)!;
    return typeof key === 'symbol' || !property.enumerable || !('value' in property);
  });
}

/** Further down, a value is compared with that of a new instance, which needs no stack. */
const MOST_LEVELS_GLANCED_AT = 2;

/** A quick look, which tells for most values that they are all data, and so spares making a new instance. */
export function mayHoldCode(value: unknown, level = 0): boolean {
  if (!isObject(value)) return false;
  if (value instanceof Link) return false;
  const kind = builtInName(value);
  if (kind === 'Date') return false;
  if (level === MOST_LEVELS_GLANCED_AT) return true;
  if (kind === 'Array') return (value as unknown[]).some((item) => mayHoldCode(item, level + 1));
  return kind !== 'Object' || Object.keys(value).some((key) => mayHoldCode(ownValue(value, key), level + 1));
}

/**
 * Tells code from data in a field, by comparing it with that of a new instance. Code is a function that the new
 * instance has in the same place, or an object that the two share and that is no data. All data is written.
 */
export class CodeFinder {
  private readonly services = new Map<object, boolean>();

  /** `isData` judges an object that is no container. */
  constructor(private readonly isData: (object: object) => boolean) {}

  find(key: string, value: object, fresh: object): Code | undefined {
    const places = new Map<unknown, FieldPath>();
    // No file can hold these. Beside code, in a field that nobody has changed, they count as part of it.
    const unwritable = new Map<unknown, FieldPath>();
    const pairs: [unknown, unknown, FieldPath][] = [[value, fresh, { step: key }]];
    const seen = new Set<unknown>();
    let holdsData = false;
    let differs = false;
    for (const [a, b, path] of pairs) {
      if (isSameFunction(a, b) || (a === b && isObject(a) && this.isService(a))) {
        places.set(a, path);
        continue;
      }
      if (seen.has(a)) continue;
      const ours = a === b ? undefined : membersOf(a);
      const theirs = ours && membersOf(b);
      if (!ours || !theirs || builtInName(a as object) !== builtInName(b as object)) {
        holdsData = true;
        if (!Object.is(a, b)) differs = true;
        else if (typeof a === 'symbol' || (ArrayBuffer.isView(a) && !(a instanceof Uint8Array)))
          unwritable.set(a, path);
        continue;
      }
      seen.add(a);
      if (hasHiddenMembers(a as object)) unwritable.set(a, path);
      if (ours.size === 0) holdsData = true;
      if (ours.size !== theirs.size) differs = true;
      for (const [step, member] of ours) {
        if (theirs.has(step)) pairs.push([member, theirs.get(step), { from: path, step }]);
        else differs = true;
      }
    }
    if (places.size === 0) return undefined;
    if (!differs) for (const [object, path] of unwritable) places.set(object, path);
    return { places, isWholeField: places.has(value) || !(holdsData || differs) };
  }

  /** A shared container is one if there is code anywhere in it, as in an object literal with methods. */
  private isService(shared: object): boolean {
    return getOrCreate(this.services, shared, () => {
      for (const each of reach<unknown>(shared, (container) => membersOf(container)?.values() ?? [])) {
        if (typeof each === 'function' || (isObject(each) && !membersOf(each) && !this.isData(each))) return true;
      }
      return false;
    });
  }
}
