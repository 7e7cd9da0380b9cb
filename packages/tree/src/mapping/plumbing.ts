import { classImplements, isInterface, type Interface } from '@adaptree/interface';
import { badArgument, checkArray, checkClass, checkInterface } from '@adaptree/interface/internal';
import { checkObject, checkString, describe } from '@adaptree/interface/internal';
import { PlumbingError } from '../errors.js';
import { change } from '../structure/change.js';
import { changed, fallback, getOwn, MappingBase } from './base.js';
import type { Added, Behavior, Mapping, MembersOf, NodeClass } from './types.js';

type Layer = typeof MappingBase;

interface Definition {
  readonly requires?: readonly (Behavior | Interface)[];
  readonly provides?: readonly Interface[];
  /** A behavior that comes along with this one. */
  readonly includes?: Behavior;
  /** Whether it goes innermost wherever it is listed, as the constructors of other layers rely on its state. */
  readonly isFoundation?: boolean;
}

const definitions = new WeakMap<Behavior, Definition & { readonly extend: (Base: Layer) => Layer }>();

/** Defines one of our own behaviors, which see the inner hooks and state their members by hand. */
export function builtIn<B extends Behavior>(name: string, definition: Definition, extend: (Base: Layer) => Layer): B {
  const behavior = Object.freeze({ name }) as B;
  definitions.set(behavior, { ...definition, extend });
  return behavior;
}

function checkBehavior(value: Behavior, argument: string): void {
  if (!definitions.has(value)) throw badArgument(argument, 'a behavior from defineBehavior()', value);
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
  checkClass(extend, `${name}: the third argument`);
  const requires = [...checkArray<Behavior | Interface>(options.requires ?? [], `${name}: requires`)];
  const provides = [...checkArray(options.provides ?? [], `${name}: provides`)];
  requires.forEach((each, index) => isInterface(each) || checkBehavior(each, `${name}: requires[${index}]`));
  provides.forEach((each, index) => checkInterface(each, `${name}: provides[${index}]`));
  return builtIn(name, { requires, provides }, extend as unknown as (Base: Layer) => Layer);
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

/** The outermost layer, which makes each call one change, whatever the layers inside it do. */
function seal(Stack: Layer): Layer {
  class Plumbed extends Stack {
    override get(key: string): unknown {
      const child = super.get(key);
      return child === undefined ? this[fallback]?.(key) : child;
    }

    override set(key: string, child: unknown): this {
      change(() => {
        super.set(key, child);
        this[changed]();
      });
      return this;
    }

    override delete(key: string): boolean {
      return change(() => {
        const had = super.delete(key);
        if (had) this[changed]();
        return had;
      });
    }
  }
  Plumbed.prototype[getOwn] = Stack.prototype.get;
  return Plumbed;
}

/**
 * Stacks behaviors into a class, the first outermost. The class has the members and interfaces of them all.
 * State the type of its children with a type argument: `class Folder extends plumbing(…)<Page> {}`.
 * @throws PlumbingError if a behavior lacks a prerequisite.
 */
export function plumbing<const Behaviors extends readonly Behavior[]>(...behaviors: Behaviors): NodeClass<Behaviors> {
  behaviors.forEach((behavior, index) => {
    checkBehavior(behavior, `plumbing: argument ${index + 1}`);
    if (behaviors.indexOf(behavior) < index) throw new PlumbingError(`${behavior.name} is in the stack twice.`);
  });
  const stack = innermostFirst(behaviors);
  const provided = stack.flatMap((behavior) => definitions.get(behavior)!.provides ?? []);
  const isMet = (need: Behavior | Interface): boolean =>
    isInterface(need) ? provided.some((each) => each.isOrExtends(need)) : stack.includes(need);

  let Stack = MappingBase;
  for (const behavior of stack) {
    const { requires = [], provides = [], extend } = definitions.get(behavior)!;
    const missing = requires.filter((need) => !isMet(need));
    if (missing.length > 0) {
      const names = missing.map((need) => (isInterface(need) ? `a behavior that provides ${need.name}` : need.name));
      throw new PlumbingError(`${behavior.name} needs ${names.join(' and ')}. Add what is missing to plumbing().`);
    }
    const Extended = extend(Stack);
    if (Extended !== Stack && !(Extended?.prototype instanceof Stack)) {
      throw new PlumbingError(`${behavior.name} must give a class that extends Base, but gave ${describe(Extended)}.`);
    }
    Stack = Extended === Stack ? class extends Extended {} : Extended;
    classImplements(Stack, ...provides);
  }
  return seal(Stack) as unknown as NodeClass<Behaviors>;
}
