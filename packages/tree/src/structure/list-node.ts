import { classImplements } from '@adaptree/interface';
import {
  addSelfReference,
  checkString,
  describe,
  noteNodeClasses,
  realLocation,
  stampCopy,
} from '@adaptree/interface/internal';
import { ILocation, ISublocations } from '@adaptree/location';
import { protectMembers } from '@adaptree/schema/internal';
import { UnsupportedOperationError } from '../errors.js';
import { appearance, exposeContents, makePrintable, type Appearance } from './appearance.js';
import { ChildList, childLists, listParentsOf } from './child-list.js';
import { held, allParents, leaveParents, refuseCycle } from './kinship.js';
import { ceaseToBeRoot } from './roots.js';
import { Slot } from './slot.js';

/** A node's name without its place: `p` for `p[2]`. */
export const baseNames = new Slot<string>('baseName');
/** The place of a node that is in no list: in a mapping node, say, or given by `locate`. */
const givenParents = new Slot<unknown>('givenParent');
const givenNames = new Slot<string | null>('givenName');
/** Set on the prototype of a class whose nodes go by their plain name while it is unique. */
export const numbersOnlyNamesakes = new Slot<true>('numbersOnlyNamesakes');

const NUMBERED = /^([^]*)\[([1-9]\d*)]$/;

export function baseNameOf(node: object): string {
  return baseNames.get(node) ?? '';
}

export function listOf<T extends object>(node: object): ChildList<T> {
  return (childLists.get(node) ?? childLists.set(node, new ChildList(node))) as unknown as ChildList<T>;
}

/** Readies a node to join a list: it must not contain the list, and leaves a parent of another style. */
export function prepareToJoin(parent: object, child: object): void {
  refuseCycle(parent, child);
  const parents = listParentsOf(child);
  if (!parents.includes(parent)) ceaseToBeRoot(child);
  if (parents.length > 0) return;
  if (givenParents.get(child) != null) {
    leaveParents(child);
    givenParents.assign(child, undefined);
  }
  if (givenNames.get(child) !== undefined) givenNames.assign(child, undefined);
}

/** The place of a node that is in a list can be assigned only the value that it has. */
function refuseNewPlace(node: ListNode, property: '__parent__' | '__name__', value: unknown): void {
  if (value === node[property]) return;
  const message = `Cannot set ${property} of ${describe(node)}: it follows from the node's place among its siblings.`;
  throw new UnsupportedOperationError(`${message} Move, rename or remove the node instead.`, node);
}

/** What DOM nodes and observing nodes share: they are locations whose place follows from their parent's list. */
export abstract class ListNode {
  constructor() {
    addSelfReference(this);
    exposeContents(this);
  }

  /** Its parent, or the first of several. It can be assigned only while the node is in no parent's list. */
  get __parent__(): unknown {
    return listParentsOf(this)[0] ?? givenParents.get(this) ?? null;
  }

  set __parent__(parent: unknown) {
    if (listParentsOf(this).length > 0) refuseNewPlace(this, '__parent__', parent);
    else givenParents.set(this, parent);
  }

  /** Its name and its present place among siblings of that name, such as `p[2]`. */
  get __name__(): string | null {
    const node = realLocation(this);
    const [parent] = listParentsOf(node);
    const name = baseNameOf(node);
    const isPlain = numbersOnlyNamesakes.get(node) && name !== '';
    if (!parent) {
      const given = givenNames.get(node);
      return given === undefined && isPlain ? name : (given ?? null);
    }
    const namesakes = listOf(parent).groupedBy(baseNameOf).get(name)!;
    return isPlain && namesakes.size === 1 && !NUMBERED.test(name) ? name : `${name}[${namesakes.indexOf(node) + 1}]`;
  }

  set __name__(name: string | null) {
    if (listParentsOf(this).length > 0) refuseNewPlace(this, '__name__', name);
    else givenNames.set(this, name);
  }

  /** The direct children. */
  sublocations(): Iterable<ListNode> {
    return childrenOf(this);
  }
}
noteNodeClasses(ListNode);
Object.defineProperties(ListNode.prototype, {
  [held]: {
    value(this: object) {
      return childLists.get(this)?.unordered() ?? [];
    },
  },
  [appearance]: {
    value(this: object): Appearance {
      return { name: baseNameOf(this), children: () => [...childrenOf(this)] };
    },
  },
  [allParents]: {
    value(this: object) {
      return listParentsOf(this);
    },
  },
});
makePrintable(ListNode.prototype);
protectMembers(ListNode.prototype, ['__parent__']);
stampCopy(ListNode.prototype);
classImplements(ListNode, ILocation, ISublocations);

/** The children as they are now, less those that have left by the time their turn comes. */
export function* childrenOf<T extends object>(node: object): Generator<T, undefined> {
  const list = childLists.get(realLocation(node));
  if (list) for (const child of list.toArray()) if (list.has(child)) yield child as T;
}

/** The child that a segment of a path leads to. A name without a number means the first of that name. */
export function childAtSegment<T extends object>(node: object, segment: string): T | undefined {
  const [, name = segment, place = 1] = NUMBERED.exec(checkString(segment, 'The name')) ?? [];
  const namesakes = childLists.get(realLocation(node))?.groupedBy(baseNameOf).get(name);
  return namesakes?.keyAt(Number(place) - 1) as T | undefined;
}
