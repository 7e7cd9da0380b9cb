import {
  badArgument,
  checkArray,
  checkFunction,
  checkInterfaces,
  checkOptions,
  checkString,
} from '../checks/arguments.js';
import type { DefinedDefaults } from '../model/defaults.js';
import { createInterface } from './create.js';
import { Interface } from './root.js';
import { type Members, type ShapeOf } from '../model/members.js';
import { Attribute, type ProvidedByAll } from '../model/interface.js';
import { interfaceSpec, Spec, type Abilities } from '../specs/spec.js';

/** What `defineInterface` takes. */
export interface InterfaceOptions<
  T = unknown,
  Bases extends readonly Interface[] = readonly Interface[],
  M extends Members = Members,
> {
  /** The interfaces that it extends, most specific first. */
  extends?: Bases;
  /** What the contract means. */
  doc?: string;
  /** Made with `attribute()` and `method()`, or schema fields. */
  members?: M;
  /** Rules about an object as a whole. Each throws `Invalid` when it is broken. */
  invariants?: readonly ((object: T) => void)[];
  /** Any further facts about the interface. Those that extend it inherit them. */
  tags?: Readonly<Record<string | symbol, unknown>>;
}

/** The type given to `defineInterface` or else, if that is `never`, the one that bases and members describe. */
export type Defined<Given, Bases extends readonly Interface[], M extends Members> = [Given] extends [never]
  ? string extends keyof M
    ? ProvidedByAll<Bases>
    : Flat<Without<ProvidedByAll<Bases>, keyof M> & ShapeOf<M>>
  : // This keeps `Given` from being inferred. `NoInfer` would too, but would stay in the type that users see.
    [Given] extends [infer Whole]
    ? Whole
    : never;

/** `T` without the members that are defined again. */
export type Without<T, Keys extends PropertyKey> = [keyof T & Keys] extends [never] ? T : Omit<T, Keys>;

/** An intersection as one object type, unless that would lose something, such as a call signature. */
export type Flat<T> = { [K in keyof T]: T[K] } extends T ? { [K in keyof T]: T[K] } : T;

/**
 * Defines an interface. Its type is inferred from `extends` and `members`, or given as the type argument;
 * a given type is the whole type, what it inherits included.
 * @example
 * ```ts
 * import { defineInterface, implementer } from 'adaptree/interface';
 *
 * const IPage = defineInterface<{ title: string }>('app.IPage');
 *
 * @implementer(IPage)
 * class Page {
 *   title = 'Home';
 * }
 * IPage.providedBy(new Page()); // => true
 * IPage({ title: 'Undeclared' }); // throws AdaptationError
 * ```
 */
export function defineInterface<
  Given = never,
  const Bases extends readonly Interface[] = readonly Interface[],
  M extends Members = Members,
>(
  id: string,
  options: InterfaceOptions<Defined<Given, Bases, M>, Bases, M> = {},
): Interface<Defined<Given, Bases, M>, DefinedDefaults<Bases, M>> {
  if (!checkString(id, 'defineInterface: id')) throw badArgument('defineInterface: id', 'a dotted name', id);
  checkOptions(options, `${id}: options`, ['extends', 'doc', 'members', 'invariants', 'tags']);
  // `extends: undefined` is what an import cycle leaves behind, so it is not read as "no bases".
  const bases = 'extends' in options ? checkInterfaces(options.extends!, `${id}: extends`) : [];
  const members = { ...options.members };
  for (const key of Reflect.ownKeys(members)) {
    const member: unknown = Reflect.get(members, key);
    if (member instanceof Attribute) continue;
    throw badArgument(`${id}: members.${String(key)}`, 'an attribute(), a method() or a schema field', member);
  }
  for (const invariant of checkArray(options.invariants ?? [], `${id}: invariants`)) {
    checkFunction(invariant, `${id}: an invariant`);
  }
  const spec = new Spec(bases.length > 0 ? [...new Set(bases)] : [interfaceSpec(Interface)]);
  return createInterface(id, spec, options) as Interface<never, never>;
}

/** Gives one of adaptree's own interfaces its abilities, in the expression that defines it. */
export function withAbilities<I extends Interface>(iface: I, abilities: Abilities): I {
  interfaceSpec(iface).abilities = abilities;
  return iface;
}
