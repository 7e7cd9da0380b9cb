import { classImplements, type Class, type Interface } from '@adaptree/interface';
import { badArgument, describe } from '@adaptree/interface/internal';
import type { Field, ValueOf } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import { Bool } from '../basic/bool.js';
import { lengthOf, type LengthOptions } from '../basic/length.js';
import { IContainer, IIterable, IMinMaxLen } from '../basic/markers.js';
import { define } from '../define.js';
import { WrongContainedType, type Fault } from '../errors/contained.js';
import { NotUnique } from '../errors/values.js';
import { isVerdict, type Verdict, type Walk } from '../validation/walk.js';
import { hasMethod, isSet } from '../values/shapes.js';
import type { GeneratorTask } from '../values/task.js';
import type { ValueIds } from '../values/value-ids.js';
import { CompositeField, partOption } from './composite.js';
import { unshare } from './parts.js';

/** A `Collection` field. */
export const ICollection: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'ICollection',
  [IMinMaxLen, IIterable, IContainer],
  () => ({
    valueType: partOption('Value type'),
    unique: new Bool({ title: 'Unique', default: false }),
  }),
);
/** A `Sequence` field. */
export const ISequence: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define('ISequence', [
  ICollection,
]);
/** A `MutableSequence` field. */
export const IMutableSequence: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IMutableSequence',
  [ISequence],
);
/** A `List` field. */
export const IList: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define('IList', [
  IMutableSequence,
]);
/** A `Tuple` field. */
export const ITuple: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define('ITuple', [
  ISequence,
]);
/** A collection field whose order has no meaning. */
export const IUnorderedCollection: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IUnorderedCollection',
  [ICollection],
);
/** An unordered collection field that holds each value once. */
export const IAbstractSet: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IAbstractSet',
  [IUnorderedCollection],
  () => ({ unique: new Bool({ title: 'Unique', default: true, constraint: (unique) => unique }) }),
);
/** An unordered collection field that may hold a value more than once. */
export const IAbstractBag: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IAbstractBag',
  [IUnorderedCollection],
  () => ({ unique: new Bool({ title: 'Unique', default: false, constraint: (unique) => !unique }) }),
);
/** A `Set` field. */
export const ISet: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define('ISet', [
  IAbstractSet,
]);
/** A `FrozenSet` field. */
export const IFrozenSet: Interface<Collection<Field, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IFrozenSet',
  [IAbstractSet],
);

/** What a collection field takes. */
export interface CollectionOptions<
  Item extends Field = Field,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  T = unknown,
  Default = unknown,
> extends LengthOptions<T, Required, Fixed, Default> {
  /** The field that each item must fit. */
  valueType?: Item;
  /** Whether two equal items are an error. */
  unique?: boolean;
}

/** The error for the first item that equals an earlier one. */
export function findRepeat(field: Field, items: Iterable<unknown>, ids: ValueIds): NotUnique | undefined {
  const seen = new Map<number, number>();
  for (const item of items) {
    const id = ids.of(item);
    const first = seen.get(id);
    if (first !== undefined) {
      return new NotUnique(`The items must differ, but those at ${first} and ${seen.size} are equal.`, field, items);
    }
    seen.set(id, seen.size);
  }
  return undefined;
}

/** An iterable object with a `length` or `size`. */
export class Collection<
  Item extends Field = Field,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  T = Iterable<ValueOf<Item>>,
  Default = unknown,
> extends CompositeField<T, Item, Required, Fixed, Default> {
  /** Whether two equal items are an error. A subclass may fix it. */
  declare unique: boolean;
  /** A subclass may fix the class that a value must be of, or a list of such classes. */
  declare _type: Class | readonly Class[] | undefined;

  constructor(
    textOrOptions: string | CollectionOptions<Item, Required, Fixed, T, Default>,
    options?: CollectionOptions<Item, Required, Fixed, T, Default>,
  );
  constructor(options?: CollectionOptions<Item, Required, Fixed, T, Default>);
  constructor(
    first?: string | CollectionOptions<Item, Required, Fixed, T, Default>,
    second?: CollectionOptions<Item, Required, Fixed, T, Default>,
  ) {
    super(first!, second);
  }

  protected override prepare(): void {
    super.prepare();
    this.unique ??= false;
  }

  protected override typeFault(value: unknown): string | false {
    const classes = this._type && [this._type].flat();
    if (classes && !classes.some((each) => value instanceof each)) return classes.map(describe).join(' or ');
    const fits = typeof value === 'object' && hasMethod(value, Symbol.iterator) && typeof lengthOf(value) === 'number';
    return !fits && 'collection';
  }

  protected override unshared(value: unknown): unknown {
    if (this._type || (!Array.isArray(value) && !isSet(value))) return unshare(undefined, value);
    const items = Array.from(value, (item) => unshare(this.valueType, item));
    return isSet(value) ? new Set(items) : items;
  }

  protected override *checkContents(value: T, walk: Walk): GeneratorTask<Verdict> {
    const { valueType } = this;
    const faults: Fault[] = [];
    let index = 0;
    for (const item of valueType ? (value as Iterable<unknown>) : []) {
      const begun = walk.begin(valueType!, item);
      const error = isVerdict(begun) ? begun : ((yield begun) as Verdict);
      if (error) {
        walk.addFault(faults, [index, error]);
        if (walk.isFull) break;
      }
      index++;
    }
    if (faults.length > 0) return walk.verdictOn(faults, WrongContainedType, this, value);
    return this.unique ? findRepeat(this, value as Iterable<unknown>, walk.ids) : undefined;
  }
}
classImplements(Collection, ICollection);

/** An array, typed as read-only. */
export class Sequence<
  Item extends Field = Field,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  T = readonly ValueOf<Item>[],
  Default = unknown,
> extends Collection<Item, Required, Fixed, T, Default> {
  protected override typeFault(value: unknown): string | false {
    if (this._type) return super.typeFault(value);
    return !Array.isArray(value) && 'array';
  }
}
classImplements(Sequence, ISequence);

/** An array that is not meant to change, typed as read-only. */
export class Tuple<
  Item extends Field = Field,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends Sequence<Item, Required, Fixed, readonly ValueOf<Item>[], Default> {}
classImplements(Tuple, ITuple);

/** An array that may change. */
export class MutableSequence<
  Item extends Field = Field,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends Sequence<Item, Required, Fixed, ValueOf<Item>[], Default> {}
classImplements(MutableSequence, IMutableSequence);

/**
 * An array.
 *
 * @example
 * ```ts
 * import { List, TextLine } from 'adaptree/schema';
 *
 * const tags = new List({ valueType: new TextLine(), unique: true });
 * tags.validate(['news', 'news']); // throws NotUnique
 * ```
 */
export class List<
  Item extends Field = Field,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends MutableSequence<Item, Required, Fixed, Default> {}
classImplements(List, IList);

/** What `Set` and `FrozenSet` share. */
export abstract class AbstractSet<
  Item extends Field,
  Required extends Flag,
  Fixed extends Flag,
  T,
  Default = unknown,
> extends Collection<Item, Required, Fixed, T, Default> {
  protected override prepare(): void {
    if (!(this.unique ??= true)) throw badArgument('unique', 'true for a set', this.unique);
    super.prepare();
  }

  protected override typeFault(value: unknown): string | false {
    if (this._type) return super.typeFault(value);
    return !isSet(value) && 'Set';
  }
}

/** A `Set`, whose members must differ by value too. */
export class SetField<
  Item extends Field = Field,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends AbstractSet<Item, Required, Fixed, Set<ValueOf<Item>>, Default> {}
classImplements(SetField, ISet);

/** A `Set` that is not meant to change, typed as read-only. */
export class FrozenSet<
  Item extends Field = Field,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends AbstractSet<Item, Required, Fixed, ReadonlySet<ValueOf<Item>>, Default> {}
classImplements(FrozenSet, IFrozenSet);

ownFields([Collection], ['valueType', 'unique']);
ownFields([Sequence, Tuple, MutableSequence, List, SetField, FrozenSet]);
