import { makeDefault } from '@adaptree/component/internal';
import { badArgument, checkFunction, checkOptions, checkString, idTaken } from '@adaptree/interface/internal';
import { ownerOf } from '../structure/owners.js';
import { checkIsLocation, checkIsReadable, checkNotFrozen, realNode, type Subject } from './checks.js';
import { ACL_PREFIX, annotationDefinitions, annotationsOf, defaultWatchers } from './storage.js';
import { LazyAnnotation, VERSION_PREFIX, type AnnotationDefinition } from './storage.js';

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

/** What an earlier version of a value is taken for: an object may lack some of today's keys, and have others. */
type Earlier<T> = T extends Iterable<unknown> | Date ? T : T extends object ? Partial<T> & Record<string, unknown> : T;

/** What `defineAnnotation` takes. */
export interface AnnotationOptions<T = unknown, Stored = Earlier<T>> {
  /** Take an id that is defined already, as a reloaded module must. Nodes keep their values. */
  replace?: boolean;
  /** The version of the value, from 1, which is the default. A stored value of a higher version is refused. */
  version?: number;
  /** Gets a stored value of an older version, and gives today's. */
  migrate?(value: Stored, from: number): T extends object ? object : T;
}

const FROZEN_ADVICE = 'Read it with query().';

function valueOf(node: object, id: string): unknown {
  const value = annotationsOf.get(node)?.get(id);
  return value instanceof LazyAnnotation ? value.read() : value;
}

function define(id: string, options: AnnotationOptions): void {
  checkOptions(options, 'defineAnnotation: the options', ['replace', 'version', 'migrate']);
  const { replace, version = 1, migrate } = options as AnnotationOptions & Partial<AnnotationDefinition>;
  if (!Number.isSafeInteger(version) || version < 1) {
    throw badArgument('defineAnnotation: version', 'a whole number from 1', version);
  }
  if (migrate !== undefined) checkFunction(migrate, 'defineAnnotation: migrate');
  const isOurs = id.startsWith(ACL_PREFIX) || id.startsWith(VERSION_PREFIX);
  if (isOurs || (annotationDefinitions.has(id) && !replace)) throw idTaken('defineAnnotation', id);
  annotationDefinitions.set(id, { version, migrate });
}

/**
 * Defines data that a plugin keeps on nodes which it does not own. `create` makes a node's first value.
 * @throws InvalidArgumentError if the id is taken.
 * @example
 * ```ts
 * import { defineAnnotation, Node } from 'adaptree/tree';
 *
 * const views = defineAnnotation('stats.views', () => ({ count: 0 }));
 * const page = new Node('page');
 * views.get(page).count++;
 * views.query(page); // => { count: 1 }
 * ```
 */
export function defineAnnotation<T, Stored = Earlier<T>>(
  id: string,
  create: () => T,
  options: AnnotationOptions<NoInfer<T>, Stored> = {},
): Annotation<T> {
  if (!checkString(id, 'defineAnnotation: the id')) throw badArgument('defineAnnotation: the id', 'non-empty', id);
  checkFunction(create, 'defineAnnotation: the function that makes the first value');
  define(id, options);
  const subject: Subject = ['annotation', id];

  function store(node: object, value: T): void {
    checkIsLocation(node, subject);
    checkNotFrozen(node, subject, FROZEN_ADVICE);
    (annotationsOf.get(node) ?? annotationsOf.set(node, new Map())).set(id, value);
  }

  return Object.freeze({
    id,
    get(given: object): T {
      const node = realNode(given, subject);
      if (annotationsOf.get(node)?.has(id)) return valueOf(node, id) as T;
      const value = makeDefault(node, create);
      store(node, value);
      ownerOf(node)?.expectDefault(node);
      defaultWatchers.get(node)?.made(id, value);
      return value;
    },
    query(given: object): T | undefined {
      return valueOf(realNode(given, subject), id) as T | undefined;
    },
    set(given: object, value: T): void {
      const node = realNode(given, subject);
      checkIsReadable(node, subject);
      store(node, value);
      defaultWatchers.get(node)?.assigned(id);
    },
    delete(given: object): boolean {
      const node = realNode(given, subject);
      const values = annotationsOf.get(node);
      if (!values?.has(id)) return false;
      checkNotFrozen(node, subject, FROZEN_ADVICE);
      return values.delete(id);
    },
  });
}
