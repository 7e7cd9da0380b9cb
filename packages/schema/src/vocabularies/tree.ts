import { classImplements, directlyProvides, InvalidArgumentError, method, type Interface } from '@adaptree/interface';
import { checkObject } from '@adaptree/interface/internal';
import { define } from '../define.js';
import { IVocabularyTokenized, type TokenizedTerm } from './interfaces.js';
import type { TermItem } from './simple.js';
import { sameInterfaces, sameLists, TermIndex } from './term-index.js';
import { sameTerm, SimpleTerm } from './term.js';

/** A vocabulary whose terms form a tree. */
export const ITreeVocabulary: Interface<TreeVocabulary> = /* @__PURE__ */ define(
  'ITreeVocabulary',
  [IVocabularyTokenized],
  () => ({ get: method(), keys: method(), values: method(), entries: method() }),
);

/** Terms, each with the terms below it. */
export type TermTree<T = unknown> = ReadonlyMap<TokenizedTerm<T>, TermTree<T>>;

/** A tree as `fromDict` takes it: a `Map` or list of `[item, subtree]`, or nested objects whose keys are the values. */
export type TermDict<T = unknown> = Iterable<readonly [TermItem<T>, TermDict<T>]> | NestedNames;

/** Nested objects whose keys are both tokens and values. */
export interface NestedNames {
  readonly [name: string]: NestedNames;
}

type Branch<T> = Map<TokenizedTerm<T>, TermTree<T>>;

/** A vocabulary whose terms form a tree. Lookups reach every level; `size` and the `Map` methods see the top one. */
export class TreeVocabulary<T = unknown> extends TermIndex<T> {
  private readonly top: Branch<T> = new Map();
  private readonly parents = new Map<TokenizedTerm<T>, TokenizedTerm<T> | undefined>();

  /** After the terms come any further interfaces that it provides. */
  constructor(terms: TermTree<T>, ...interfaces: Interface[]) {
    super();
    const pending: [TermTree<T>, Branch<T>, TokenizedTerm<T>?][] = [[terms, this.top]];
    for (const [given, branch, parent] of pending) {
      for (const [term, subtree] of given) {
        this.add(term, false);
        this.parents.set(term, parent);
        const children: Branch<T> = new Map();
        branch.set(term, children);
        pending.push([subtree, children, term]);
      }
    }
    directlyProvides(this, ...interfaces);
  }

  /** A tree from `[token, value, title?]` items or from nested objects, in the order given. */
  static fromDict<T = string>(dict: TermDict<T>, ...interfaces: Interface[]): TreeVocabulary<T> {
    const top: Branch<T> = new Map();
    const opened = new Set<TermDict<T>>();
    const pending: [TermDict<T>, Branch<T>][] = [[dict, top]];
    for (const [given, branch] of pending) {
      const entries =
        Symbol.iterator in checkObject(given, 'Each level of the tree')
          ? (given as Iterable<readonly [TermItem<T>, TermDict<T>]>)
          : Object.entries(given);
      if (opened.has(given)) throw new InvalidArgumentError('Term values must be unique, but a branch occurs twice.');
      for (const [item, subtree] of entries) {
        opened.add(given);
        const children: Branch<T> = new Map();
        branch.set(
          typeof item === 'string' ? new SimpleTerm(item as T) : new SimpleTerm(item[1], item[0], item[2]),
          children,
        );
        pending.push([subtree, children]);
      }
    }
    return new this(top, ...interfaces);
  }

  /** The values from the top of the tree down to this one, or `[]` if it has no term. */
  getTermPath(value: T): T[] {
    const path: T[] = [];
    for (let term = this.find(value); term; term = this.parents.get(term)) path.push(term.value);
    return path.reverse();
  }

  /** How many terms the top level has. */
  get size(): number {
    return this.top.size;
  }

  /** The tree below a term of the top level, or else the fallback. */
  get<Fallback>(term: TokenizedTerm<T>, fallback: Fallback): TermTree<T> | Fallback;
  /** The tree below a term of the top level. */
  get(term: TokenizedTerm<T>): TermTree<T> | undefined;
  get(term: TokenizedTerm<T>, fallback?: unknown): unknown {
    const own = this.find(term?.value);
    const subtree = own && sameTerm(own, term) ? this.top.get(own) : undefined;
    return subtree ?? fallback;
  }

  /** The terms of the top level. */
  keys(): IterableIterator<TokenizedTerm<T>> {
    return this.top.keys();
  }

  /** The trees below the terms of the top level. */
  values(): IterableIterator<TermTree<T>> {
    return this.top.values();
  }

  /** The terms of the top level, each with the tree below it. */
  entries(): IterableIterator<[TokenizedTerm<T>, TermTree<T>]> {
    return this.top.entries();
  }

  /** Calls a function for each term of the top level. */
  forEach(visit: (subtree: TermTree<T>, term: TokenizedTerm<T>, vocabulary: this) => void): void {
    this.top.forEach((subtree, term) => visit(subtree, term, this));
  }

  /** The terms of the top level, as any vocabulary lists terms. */
  [Symbol.iterator](): IterableIterator<TokenizedTerm<T>> {
    return this.keys();
  }

  /** Whether the other has equal terms in the same places, and provides the same interfaces. */
  equals(other: unknown): boolean {
    if (!(other instanceof TreeVocabulary) || !sameInterfaces(this, other)) return false;
    return sameLists(
      this.parents,
      other.parents,
      ([a, aParent], [b, bParent]) => sameTerm(a, b) && aParent?.token === bParent?.token,
    );
  }
}
classImplements(TreeVocabulary, ITreeVocabulary);
