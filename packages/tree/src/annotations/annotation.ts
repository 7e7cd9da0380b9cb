import { InvalidArgumentError } from '@adaptree/interface';
import {
  badArgument,
  checkClass,
  checkOptions,
  checkString,
  describe,
  isObject,
  unwrap,
} from '@adaptree/interface/internal';
import { ILocation, IRoot } from '@adaptree/location';
import { UnsupportedOperationError } from '../errors.js';
import { keeperOf } from '../structure/keepers.js';
import { annotationsOf, defaultWatchers, definedIds, UnreadAnnotation } from './storage.js';

/** One kind of data that a plugin keeps on nodes. It is copied and saved with its node, and shows in no listing. */
export interface Annotation<T> {
  /** The id that it is stored under. */
  readonly id: string;
  /** The node's value, which is made on first use. */
  get(node: object): T;
  /** The node's value, or `undefined` if it has none. */
  query(node: object): T | undefined;
  /** Gives the node a value. */
  set(node: object, value: T): void;
  /** Takes the node's value away, and tells whether it had one. */
  delete(node: object): boolean;
}

/** What `defineAnnotation` takes. */
export interface AnnotationOptions {
  /** Take an id that is defined already, as a reloaded module must. Nodes keep their values. */
  replace?: boolean;
}

function badHolder(holder: unknown, id: string): Error {
  return badArgument(`The holder of the annotation ${describe(id)}`, 'a node or another location', holder);
}

function holderOf(node: object, id: string): object {
  if (isObject(node)) return unwrap(node);
  throw badHolder(node, id);
}

function refuseIfFrozen(holder: object, id: string): void {
  if (Object.isExtensible(holder)) return;
  const message = `Cannot change the annotation ${describe(id)} of ${describe(holder)}, which is frozen or sealed.`;
  throw new UnsupportedOperationError(`${message} Read it with query().`, holder);
}

function store(holder: object, id: string, value: unknown): void {
  // The root of a tree need not be a location itself.
  if (!ILocation.providedBy(holder) && !IRoot.providedBy(holder)) throw badHolder(holder, id);
  refuseIfFrozen(holder, id);
  (annotationsOf.get(holder) ?? annotationsOf.set(holder, new Map())).set(id, value);
}

function stored(holder: object, id: string): unknown {
  const values = annotationsOf.get(holder);
  const value = values?.get(id);
  if (!(value instanceof UnreadAnnotation)) return value;
  const read = value.read(id);
  values!.set(id, read);
  return read;
}

/**
 * Defines data that a plugin keeps on nodes which it does not own. `create` makes a node's first value.
 * @throws InvalidArgumentError if the id is taken.
 */
export function defineAnnotation<T>(id: string, create: () => T, options: AnnotationOptions = {}): Annotation<T> {
  if (!checkString(id, 'defineAnnotation: the id')) throw badArgument('defineAnnotation: the id', 'non-empty', id);
  checkClass(create, 'defineAnnotation: the function that makes the first value');
  checkOptions(options, 'defineAnnotation: the options', ['replace']);
  if (definedIds.has(id) && !options.replace) {
    const advice = "Start each id with its plugin's name, or pass { replace: true } in a module that is reloaded.";
    throw new InvalidArgumentError(`defineAnnotation: the id ${describe(id)} is taken already. ${advice}`);
  }
  definedIds.add(id);

  return Object.freeze({
    id,
    get(node: object): T {
      const holder = holderOf(node, id);
      if (annotationsOf.get(holder)?.has(id)) return stored(holder, id) as T;
      const value = create();
      store(holder, id, value);
      keeperOf(holder)?.expectDefault(holder);
      defaultWatchers.get(holder)?.made(id, value);
      return value;
    },
    query(node: object): T | undefined {
      return stored(holderOf(node, id), id) as T | undefined;
    },
    set(node: object, value: T): void {
      const holder = holderOf(node, id);
      store(holder, id, value);
      defaultWatchers.get(holder)?.assigned(id);
    },
    delete(node: object): boolean {
      const holder = holderOf(node, id);
      const values = annotationsOf.get(holder);
      if (!values?.has(id)) return false;
      refuseIfFrozen(holder, id);
      return values.delete(id);
    },
  });
}
