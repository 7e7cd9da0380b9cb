import { clone } from '@adaptree/copy';
import { classImplements, isInterface, type Hint, type Interface } from '@adaptree/interface';
import { checkInterface, describe, sourceOf } from '@adaptree/interface/internal';
import { Field, WrongType, type FieldOptions } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { fieldBehind } from '../base/field-getters.js';
import { ownFields } from '../base/options.js';
import { refusePromise } from '../base/promises.js';
import { Bool } from '../basic/bool.js';
import { IField } from '../basic/markers.js';
import { define } from '../define.js';
import { SchemaNotCorrectlyImplemented, type Fault } from '../errors/contained.js';
import { NotAnInterface, SchemaNotProvided } from '../errors/interfaces.js';
import { MemberCheck, type Scope } from '../validation/objects.js';
import { checkNested, walkOf, type Verdict, type Walk } from '../validation/walk.js';
import { isRecord } from '../values/shapes.js';
import type { Task } from '../values/task.js';
import { announce } from './assignment.js';
import { InterfaceField } from './containers.js';

/** An `Object` field. */
export const IObject: Interface<ObjectField<unknown, boolean, boolean>> = /* @__PURE__ */ define(
  'IObject',
  [IField],
  () => ({
    schema: new InterfaceField({ title: 'Schema' }),
    validateInvariants: new Bool({ title: 'Validate invariants', default: true }),
  }),
);

/** An interface, without the call signature that would make a function that gives one look like one. */
export type SchemaFor<T, Defaults = unknown> = (abstract new () => T) &
  Pick<Interface, 'id' | 'bases'> & { readonly '~defaults'?: Hint<Defaults> };

/** What `Object` takes. */
export interface ObjectOptions<
  T = unknown,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
  Inner = unknown,
> extends FieldOptions<T, Required, Fixed, Default> {
  /** The interface that the value must provide, or a function that gives it later. Only a subclass may leave it out. */
  schema?: SchemaFor<T, Inner> | (() => SchemaFor<T, Inner>);
  /** Whether the schema's invariants must hold too. The default is `true`. */
  validateInvariants?: boolean;
}

/**
 * An object that provides a schema, and whose fields are valid, at any nesting.
 *
 * @example
 * ```ts
 * import { defineInterface } from 'adaptree/interface';
 * import { ObjectField, parse, TextLine } from 'adaptree/schema';
 *
 * const IAddress = defineInterface('app.IAddress', { members: { city: new TextLine() } });
 * const home = new ObjectField({ schema: IAddress });
 * const IPerson = defineInterface('app.IPerson', { members: { home } });
 * parse(IPerson, new URLSearchParams('home.city=Oslo')); // => { home: { city: 'Oslo' } }
 * ```
 */
export class ObjectField<
  T = unknown,
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
  Inner = unknown,
> extends Field<T, Required, Fixed, Default> {
  /** Exists in types only. */
  declare readonly '~inner': Hint<Inner>;
  /** The interface that the value must provide. A subclass may fix it. */
  declare schema: Interface<T>;
  /** Whether the schema's invariants must hold too. */
  declare validateInvariants: boolean;

  constructor(
    textOrOptions: string | ObjectOptions<T, Required, Fixed, Default, Inner>,
    options?: ObjectOptions<T, Required, Fixed, Default, Inner>,
  );
  constructor(options?: ObjectOptions<T, Required, Fixed, Default, Inner>);
  constructor(
    first?: string | ObjectOptions<T, Required, Fixed, Default, Inner>,
    second?: ObjectOptions<T, Required, Fixed, Default, Inner>,
  ) {
    super(first!, second);
    // A subclass sets its properties only after this.
    if (new.target === ObjectField && !Object.hasOwn(this, 'schema')) throw notAnInterface(this, undefined);
  }

  /** Sends `BeforeObjectAssignedEvent`, and assigns its `object`. */
  override set(object: object, value: T | null): void {
    // A field property sends the event itself.
    const isSent = this.readonly || fieldBehind(object, this.__name__) instanceof ObjectField;
    super.set(object, isSent ? value : (announce(value, this.__name__, object) as T));
  }

  override getExtraDocLines(): string[] {
    return [...super.getExtraDocLines(), `Must provide: ${schemaOf(this).id}`];
  }

  protected override prepare(): void {
    this.validateInvariants ??= true;
    const given: unknown = Object.getOwnPropertyDescriptor(this, 'schema')?.value;
    if (given === undefined || isInterface(given)) return;
    if (!isThunk(given)) throw notAnInterface(this, given);
    Object.defineProperty(this, 'schema', { get: () => resolve(this, given) });
  }

  /** A schema that comes later cannot judge the default yet. */
  protected override needsContext(): boolean {
    return !isInterface(Object.getOwnPropertyDescriptor(this, 'schema')?.value);
  }

  protected override unshared(value: unknown): unknown {
    return clone(value);
  }

  /** Tells a walk that nothing follows the check of the contents, unless a subclass overrides `_validate`. */
  protected get deferringValidate(): unknown {
    return ObjectField.prototype._validate;
  }

  protected override _validate(value: T): void {
    const schema = schemaOf(this);
    if (!walkOf(this)?.isPlainData) {
      if (!schema.providedBy(value)) throw new SchemaNotProvided(schema, this, value);
    } else if (!isRecord(value) && !schema.providedBy(value)) throw new WrongType('object', this, value);
    checkNested(
      this,
      () => super._validate(value),
      (walk) => this.checkContents(schema, value, walk),
    );
  }

  private checkContents(schema: Interface, value: T, walk: Walk): Task<Verdict> {
    return new ValueCheck(schema, this, value, this.validateInvariants ? 'whole' : 'fields', walk);
  }
}
classImplements(ObjectField, IObject);
ownFields([ObjectField], ['schema', 'validateInvariants']);

/** Gives the verdict of a field on the members of its value. */
class ValueCheck extends MemberCheck<Verdict> {
  constructor(
    schema: Interface,
    private readonly field: Field,
    private readonly value: unknown,
    scope: Scope,
    walk: Walk,
  ) {
    super(schema, Object(value), scope, walk);
  }

  protected conclude(faults: readonly Fault[]): Verdict {
    return this.walk.verdictOn(faults, SchemaNotCorrectlyImplemented, this.field, this.value);
  }
}

function isThunk(value: unknown): value is () => unknown {
  return (
    typeof value === 'function' && !(Symbol.for('adaptree.interface') in value) && !sourceOf(value).startsWith('class')
  );
}

function notAnInterface(field: Field, value: unknown): NotAnInterface {
  const error = new NotAnInterface(field, value);
  try {
    checkInterface(value, 'The schema of an Object field');
  } catch (cause) {
    // The core's message names the likely causes: an import cycle, or a second copy of the package.
    error.message = (cause as Error).message;
  }
  return error;
}

function resolve(field: Field, give: () => unknown): Interface {
  const schema = refusePromise(give(), 'The schema function', field);
  if (!isInterface(schema)) checkInterface(schema, `The schema of the Object field ${describe(field.__name__)}`);
  return schema as Interface;
}

/** The field's schema, which a subclass may have fixed as a function, or forgotten. */
export function schemaOf(field: Field & { schema: Interface }): Interface {
  const { schema } = field;
  if (isInterface(schema)) return schema;
  return resolve(field, isThunk(schema) ? schema : () => schema);
}
