import { classImplements, isInterface, type Interface } from '@adaptree/interface';
import { badArgument, checkArray, checkFunction, checkInterface } from '@adaptree/interface/internal';
import { checkObject, checkString, describe, noteNodeClasses, realLocation } from '@adaptree/interface/internal';
import { PlumbingError } from '../errors.js';
import { change } from '../structure/change.js';
import { checkChange } from '../structure/owners.js';
import { Slot } from '../structure/slot.js';
import { changed, fallback, getOwn, MappingBase } from './base.js';
import { IStorage } from './interfaces.js';
import type { Added, Behavior, Mapping, MembersOf, NodeClass } from './types.js';

type Layer = typeof MappingBase;

interface Definition {
  readonly requires?: readonly (Behavior | Interface)[];
  readonly provides?: readonly Interface[];
  /** A behavior that comes along with this one. */
  readonly includes?: Behavior;
  /** Whether it goes innermost wherever it is listed, as the constructors of other layers rely on its state. */
  readonly isFoundation?: boolean;
  /** Whether it is from `defineBehavior`, and so not one of ours. */
  readonly isCustom?: boolean;
}

const definitions = new WeakMap<Behavior, Definition & { readonly extend: (Base: Layer) => Layer }>();

/** Defines one of our own behaviors, which see the inner hooks and state their members by hand. */
export function builtIn<B extends Behavior>(name: string, definition: Definition, extend: (Base: Layer) => Layer): B {
  const behavior = Object.freeze({ name }) as B;
  definitions.set(behavior, { ...definition, extend });
  return behavior;
}

function checkBehavior(value: Behavior, argument: string): void {
  if (definitions.has(value)) return;
  const advice = isNodeClass(value) ? ' A class of nodes can only be the last argument of plumbing().' : '';
  throw badArgument(argument, 'a behavior from defineBehavior()', value, advice);
}

/** What `defineBehavior` takes. */
export interface BehaviorOptions<Requires extends readonly (Behavior | Interface)[]> {
  /** Behaviors that must be somewhere in the stack, or interfaces that one in the stack must provide. */
  requires?: Requires;
  /** Interfaces that a class with this behavior implements. */
  provides?: readonly Interface[];
}

/**
 * Defines a behavior: `defineBehavior('Logged', {}, (Base) => class extends Base { … })`.
 * Its methods reach the next behavior in with `super`. If one throws, the whole change is taken back.
 *
 * @example
 * ```ts
 * import { defineBehavior, Node, plumbing } from 'adaptree/tree';
 *
 * const LowerCase = defineBehavior('LowerCase', {}, (Base) => {
 *   return class extends Base {
 *     override set(key: string, child: unknown): this {
 *       return super.set(key.toLowerCase(), child);
 *     }
 *   };
 * });
 * class Folder extends plumbing(LowerCase, Node) {}
 * [...new Folder().set('README', new Node()).keys()]; // => ['readme']
 * ```
 */
export function defineBehavior<Members extends object, const Requires extends readonly (Behavior | Interface)[] = []>(
  name: string,
  options: BehaviorOptions<Requires>,
  extend: (
    Base: new (name?: string | null, parent?: unknown) => Mapping & MembersOf<Requires, unknown>,
  ) => abstract new (...args: never) => Members,
): Behavior<Added<Members, Mapping & MembersOf<Requires, unknown>>> {
  checkString(name, 'defineBehavior: the name');
  checkObject(options, `${name}: the options`);
  checkFunction(extend, `${name}: the third argument`);
  const requires = [...checkArray<Behavior | Interface>(options.requires ?? [], `${name}: requires`)];
  const provides = [...checkArray(options.provides ?? [], `${name}: provides`)];
  requires.forEach((each, index) => isInterface(each) || checkBehavior(each, `${name}: requires[${index}]`));
  provides.forEach((each, index) => checkInterface(each, `${name}: provides[${index}]`));
  return builtIn(name, { requires, provides, isCustom: true }, extend as unknown as (Base: Layer) => Layer);
}

function innermostFirst(behaviors: readonly Behavior[]): Behavior[] {
  const stack = new Set<Behavior>();
  for (const behavior of behaviors.toReversed()) {
    const { includes } = definitions.get(behavior)!;
    if (includes) stack.add(includes);
    stack.add(behavior);
  }
  const rank = (behavior: Behavior): number => (definitions.get(behavior)!.isFoundation ? 0 : 1);
  return [...stack].sort((a, b) => rank(a) - rank(b));
}

/** The behaviors of the classes that `plumbing` made, innermost first. It is set on their prototypes. */
const stacks = new Slot<readonly Behavior[]>('stack');

/**
 * The outermost layer, which makes each call one change, whatever the layers inside it do. They get the nodes behind
 * a foreign proxy, such as Vue's, as a tree is held together by identity.
 */
function seal(Stack: Layer): Layer {
  const getInside = Stack.prototype.get;
  class Plumbed extends Stack {
    override get(key: string): unknown {
      const child = super.get(key);
      if (child !== undefined) return child;
      // Where more behaviors were stacked on this class, falling back is left to their seal.
      return this[getOwn] === getInside ? this[fallback]?.(key) : undefined;
    }

    override set(key: string, child: unknown): this {
      const node = realLocation(this);
      checkChange(node);
      change(() => {
        super.set.call(node, key, realLocation(child));
        node[changed]();
      });
      return this;
    }

    override delete(key: string): boolean {
      const node = realLocation(this);
      checkChange(node);
      return change(() => {
        const had = super.delete.call(node, key);
        if (had) node[changed]();
        return had;
      });
    }
  }
  Plumbed.prototype[getOwn] = getInside;
  noteNodeClasses(Plumbed);
  return Plumbed;
}

function checkPrerequisites(stack: readonly Behavior[]): void {
  const provided = stack.flatMap((behavior) => definitions.get(behavior)!.provides ?? []);
  const isMet = (need: Behavior | Interface): boolean =>
    isInterface(need) ? provided.some((each) => each.isOrExtends(need)) : stack.includes(need);
  for (const behavior of stack) {
    const missing = definitions.get(behavior)!.requires?.filter((need) => !isMet(need)) ?? [];
    if (missing.length === 0) continue;
    const names = missing.map((need) => (isInterface(need) ? `a behavior that provides ${need.name}` : need.name));
    throw new PlumbingError(`${behavior.name} needs ${names.join(' and ')}. Add what is missing to plumbing().`);
  }
}

function addLayer(Base: Layer, behavior: Behavior): Layer {
  const { provides = [], isCustom, extend } = definitions.get(behavior)!;
  const Extended = extend(Base);
  if (Extended !== Base && !(Extended?.prototype instanceof Base)) {
    throw new PlumbingError(`${behavior.name} must give a class that extends Base, but gave ${describe(Extended)}.`);
  }
  // Its interfaces must not be declared on the layer below.
  const Own = Extended === Base ? class extends Base {} : Extended;
  classImplements(Own, ...provides);
  if (!isCustom || Own !== Extended) noteNodeClasses(Own);
  return Own;
}

function stackOn(Base: Layer, behaviors: readonly Behavior[]): Layer {
  const inherited = stacks.get(Base.prototype) ?? [];
  behaviors.forEach((behavior, index) => {
    checkBehavior(behavior, `plumbing: argument ${index + 1}`);
    if (behaviors.indexOf(behavior) < index) throw new PlumbingError(`${behavior.name} is in the stack twice.`);
    if (inherited.includes(behavior)) throw new PlumbingError(`${Base.name} has ${behavior.name}. Leave it out.`);
    if (definitions.get(behavior)!.provides?.includes(IStorage) && IStorage.implementedBy(Base)) {
      throw new PlumbingError(`${Base.name} has a storage. Leave ${behavior.name} out.`);
    }
  });
  const added = innermostFirst(behaviors).filter((behavior) => !inherited.includes(behavior));
  const stack = [...inherited, ...added];
  checkPrerequisites(stack);
  const Sealed = seal(added.reduce(addLayer, Base));
  stacks.set(Sealed.prototype, stack);
  return Sealed;
}

function isNodeClass(value: unknown): value is Layer {
  return typeof value === 'function' && value.prototype instanceof MappingBase;
}

/**
 * Stacks behaviors around those of a ready-made class, and gives a subclass of it: `plumbing(Lifecycle, Node)`.
 * @throws PlumbingError if a behavior lacks a prerequisite, or the class has it already.
 *
 * @example
 * ```ts
 * import { ILifecycle, Lifecycle, Node, plumbing } from 'adaptree/tree';
 *
 * class Page extends plumbing(Lifecycle, Node)<Page> {
 *   title = '';
 * }
 * const site = new Page().set('about', new Page());
 * site.get('about')?.title; // => ''
 * ILifecycle.providedBy(site); // => true
 * ```
 */
export function plumbing<const Behaviors extends readonly Behavior[], Inherited extends readonly Behavior[]>(
  ...parts: [...behaviors: Behaviors, Base: { readonly '~behaviors'?: Inherited } & (abstract new () => Mapping)]
): NodeClass<[...Behaviors, ...Inherited]>;
/**
 * Stacks behaviors into a class, the first outermost. The class has the members and interfaces of them all.
 * State the type of its children with a type argument: `class Folder extends plumbing(…)<Page> {}`.
 * @throws PlumbingError if a behavior lacks a prerequisite.
 */
export function plumbing<const Behaviors extends readonly Behavior[]>(...behaviors: Behaviors): NodeClass<Behaviors>;
export function plumbing(...parts: unknown[]): unknown {
  const last = parts.at(-1);
  if (isNodeClass(last)) return stackOn(last, parts.slice(0, -1) as Behavior[]);
  return stackOn(MappingBase, parts as Behavior[]);
}
