import { classImplements, type Interface } from '@adaptree/interface';
import { badArgument, describe } from '@adaptree/interface/internal';
import type { Field, ValueOf } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import type { LengthOptions } from '../basic/length.js';
import { IBool, IContainer, IIterable, IMinMaxLen, INumber } from '../basic/markers.js';
import { define } from '../define.js';
import { WrongContainedType, type Fault } from '../errors/contained.js';
import type { PathKey } from '../errors/issues.js';
import { isVerdict, type Verdict, type Walk } from '../validation/walk.js';
import { jsonFormOf } from '../values/json-forms.js';
import { entriesOf, hasMethod, isMap, isMapLike, isPlainObject } from '../values/shapes.js';
import type { GeneratorTask } from '../values/task.js';
import { IChoice } from './choice.js';
import { CompositeField, partOption } from './composite.js';
import { checkPart, describePart, overlay, unshare } from './parts.js';

/** A `Mapping` field. */
export const IMapping: Interface<Mapping<Field, Field, MappingKind, boolean, boolean, unknown>> =
  /* @__PURE__ */ define('IMapping', [IMinMaxLen, IIterable, IContainer], () => ({
    keyType: partOption('Key type'),
    valueType: partOption('Value type'),
  }));
/** A `MutableMapping` field. */
export const IMutableMapping: Interface<Mapping<Field, Field, MappingKind, boolean, boolean, unknown>> =
  /* @__PURE__ */ define('IMutableMapping', [IMapping]);
/** A `Dict` field. */
export const IDict: Interface<Mapping<Field, Field, MappingKind, boolean, boolean, unknown>> = /* @__PURE__ */ define(
  'IDict',
  [IMutableMapping],
);

/** Which of `Map` and plain object a mapping field takes. */
export type MappingKind = 'map' | 'object';

/** A plain object with such keys and values. Where the keys are a few choices, none need be there. */
export type RecordOf<K, V> = string extends K
  ? Record<string, V>
  : number extends K
    ? Record<number, V>
    : Partial<Record<K & (string | number), V>>;

/** The type of a `Dict`'s values. */
export type DictOf<K, V, Kind> = Kind extends 'map' ? Map<K, V> : RecordOf<K, V>;

/** The type of a `Mapping`'s values. */
export type MappingOf<K, V, Kind> = Kind extends 'map' ? ReadonlyMap<K, V> : Readonly<RecordOf<K, V>>;

/** What a mapping field takes. */
export interface MappingOptions<
  Key extends Field = Field,
  Value extends Field = Field,
  Kind extends MappingKind = MappingKind,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  T = unknown,
  Default = unknown,
> extends LengthOptions<T, Required, Fixed, Default> {
  /** The field that each key must fit. */
  keyType?: Key;
  /** The field that each value must fit. */
  valueType?: Value;
  /** Takes a `Map` only, or a plain object only. Without it, any mapping that the class takes will do. */
  kind?: Kind;
}

export function pathKeyOf(key: unknown): PathKey {
  return typeof key === 'string' || typeof key === 'number' ? key : (jsonFormOf(key) ?? describe(key));
}

/** A plain object turns the key 5 into `'5'`. This turns it back, for a field that takes that number. So too for `true`. */
export function keyFromName(keyType: Field, name: string): string | number | boolean {
  if (IBool.providedBy(keyType) && (name === 'true' || name === 'false')) return name === 'true';
  const number = Number(name);
  if (String(number) !== name) return name;
  return INumber.providedBy(keyType) || (IChoice.providedBy(keyType) && keyType['offers'](number)) ? number : name;
}

/** A `Map`, a plain object, or an instance with `get` and `keys`, such as a node. It is typed as read-only. */
export class Mapping<
  Key extends Field = Field,
  Value extends Field = Field,
  Kind extends MappingKind = MappingKind,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  T = MappingOf<ValueOf<Key>, ValueOf<Value>, Kind>,
  Default = unknown,
> extends CompositeField<T, Value, Required, Fixed, Default> {
  /** The field that each key must fit. A subclass may fix it. */
  declare keyType: Key | undefined;
  /** Whether it takes a `Map` only, or a plain object only. */
  declare kind: Kind | undefined;

  constructor(
    textOrOptions: string | MappingOptions<Key, Value, Kind, Required, Fixed, T, Default>,
    options?: MappingOptions<Key, Value, Kind, Required, Fixed, T, Default>,
  );
  constructor(options?: MappingOptions<Key, Value, Kind, Required, Fixed, T, Default>);
  constructor(
    first?: string | MappingOptions<Key, Value, Kind, Required, Fixed, T, Default>,
    second?: MappingOptions<Key, Value, Kind, Required, Fixed, T, Default>,
  ) {
    super(first!, second);
  }

  override bind(context: unknown): this {
    const bound = super.bind(context);
    overlay(bound, 'keyType', this.keyType?.bind(context));
    return bound;
  }

  override getExtraDocLines(): string[] {
    return [...super.getExtraDocLines(), ...describePart('Key type', this.keyType)];
  }

  protected override prepare(): void {
    super.prepare();
    checkPart(this.keyType, 'keyType');
    if (![undefined, 'map', 'object'].includes(this.kind)) throw badArgument('kind', "'map' or 'object'", this.kind);
  }

  protected override needsContext(): boolean {
    return super.needsContext() || !!this.keyType?.['needsContext']?.();
  }

  protected override typeFault(value: unknown): string | false {
    if (this.kind === 'map') return !isMap(value) && 'Map';
    if (this.kind === 'object') return !isPlainObject(value) && 'plain object';
    return !isMap(value) && !isPlainObject(value) && this.otherTypeFault(value);
  }

  /** The same, for what is neither a `Map` nor a plain object. */
  protected otherTypeFault(value: unknown): string | false {
    return !isMapLike(value) && 'mapping';
  }

  protected override measure(value: T): number {
    return isMapLike(value) && !isMap(value) ? Array.from(value.keys()).length : super.measure(value);
  }

  protected override unshared(value: unknown): unknown {
    if (!isMap(value) && !isPlainObject(value)) return unshare(undefined, value);
    const entries = Array.from(entriesOf(value), ([key, item]) => [key, unshare(this.valueType, item)] as const);
    return isMap(value) ? new Map(entries) : Object.fromEntries(entries);
  }

  protected override *checkContents(value: T, walk: Walk): GeneratorTask<Verdict> {
    const faults: Fault[] = [];
    const hasNames = isPlainObject(value);
    for (const [part, isKey] of [
      [this.valueType, false],
      [this.keyType, true],
    ] as const) {
      if (!part) continue;
      for (const [key, item] of entriesOf(value as object)) {
        const begun = walk.begin(part, !isKey ? item : hasNames ? keyFromName(part, key as string) : key);
        const error = isVerdict(begun) ? begun : ((yield begun) as Verdict);
        if (!error) continue;
        walk.addFault(faults, [pathKeyOf(key), error]);
        if (walk.isFull) return walk.verdictOn(faults, WrongContainedType, this, value);
      }
    }
    return walk.verdictOn(faults, WrongContainedType, this, value);
  }
}
classImplements(Mapping, IMapping);

/** A `Map`, a plain object, or an instance with `get`, `keys`, `set` and `delete`, such as a node. */
export class MutableMapping<
  Key extends Field = Field,
  Value extends Field = Field,
  Kind extends MappingKind = MappingKind,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends Mapping<Key, Value, Kind, Required, Fixed, DictOf<ValueOf<Key>, ValueOf<Value>, Kind>, Default> {
  protected override otherTypeFault(value: unknown): string | false {
    const canChange = isMapLike(value) && hasMethod(value, 'set') && hasMethod(value, 'delete');
    return !canChange && 'mutable mapping';
  }
}
classImplements(MutableMapping, IMutableMapping);

/**
 * A `Map` or a plain object.
 *
 * @example
 * ```ts
 * import { Dict, Int, TextLine } from 'adaptree/schema';
 *
 * const stock = new Dict({ keyType: new TextLine(), valueType: new Int({ min: 0 }) });
 * stock.validate({ pens: -1 }); // throws WrongContainedType
 * ```
 */
export class Dict<
  Key extends Field = Field,
  Value extends Field = Field,
  Kind extends MappingKind = MappingKind,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends MutableMapping<Key, Value, Kind, Required, Fixed, Default> {
  protected override otherTypeFault(): string {
    return 'Map or plain object';
  }
}
classImplements(Dict, IDict);

ownFields([Mapping], ['keyType', 'valueType', 'kind']);
ownFields([MutableMapping, Dict]);
