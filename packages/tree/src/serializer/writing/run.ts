import { IRoot } from '@adaptree/location';
import { Link } from '../../links/link.js';
import { wasEverHeld, wasLoadedAsValue } from '../../structure/departures.js';
import { parentsOf } from '../../structure/kinship.js';
import { nodeTypes, type NodeType } from '../registry.js';
import { builtInName } from '../types/built-ins.js';
import { isOfValueType } from '../types/library-values.js';
import { NestedSchemas } from '../types/nested-schemas.js';
import { CodeFinder } from './code.js';
import { takeSample, type Sample } from './sample.js';
import type { Way } from './way.js';

const DATA_CLASSES = new Set<unknown>(['Date', 'RegExp', 'URL']);

/** What the graphs of one text share: the tree's own, and those of its annotations. */
export class Run {
  /** The lowest format that can say what has been written. */
  format = 1;
  readonly schemas = new NestedSchemas();
  readonly code = new CodeFinder((object) => this.isData(object));
  /** What was left out on the assumption that nothing else in the text refers to it. */
  readonly leftOut = new Set<object>();
  /** The objects that have been written inside an annotation, and whether any program can read that one. */
  readonly inAnnotations = new Map<object, { readonly needsRegistrations: boolean }>();
  /** The nodes that have been written inside an annotation, each with all the nodes of that annotation. */
  readonly nodesInAnnotations = new Map<object, ReadonlyMap<object, unknown>>();
  /** What a further attempt should have among the `shared`. */
  readonly toShare = new Set<object>();
  private readonly samples = new Map<NodeType, Sample>();
  private readonly roots = new Map<object, object>();
  private readonly ownRoots: ReadonlySet<object>;
  private readonly isOfWholeTrees: boolean;

  constructor(
    readonly tops: readonly object[],
    /** What an earlier attempt found to be needed in more than one place. It is written in the tree's own graph. */
    readonly shared: ReadonlySet<object>,
  ) {
    this.ownRoots = new Set(tops.map((top) => this.rootOf(top)));
    this.isOfWholeTrees = tops.every((top) => this.ownRoots.has(top));
  }

  wayTo(node: object): Way {
    return { node, top: this.tops.length === 1 ? this.tops[0] : undefined };
  }

  sampleOf(type: NodeType, way: Way): Sample {
    let sample = this.samples.get(type);
    if (!sample) this.samples.set(type, (sample = takeSample(type, way)));
    return sample;
  }

  /** Whether the target of a link in `owner` was taken out of its tree, alone or with a node above it. */
  hasLeft(target: object, owner: object): boolean {
    const root = this.rootOf(target);
    if (this.ownRoots.has(root) || root === this.rootOf(owner)) return false;
    return wasEverHeld(root) && !IRoot.providedBy(root);
  }

  /** Whether a node that is not in the text was only a field's value until a migration, and so is in no tree now. */
  wasLetGo(node: object): boolean {
    const root = this.rootOf(node);
    return this.isOfWholeTrees && wasLoadedAsValue(root) && !this.ownRoots.has(root) && !IRoot.providedBy(root);
  }

  /** If an annotation holds the node, it has a further attempt write that one's nodes where others can refer to them. */
  willShare(node: object): boolean {
    const companions = this.nodesInAnnotations.get(node);
    if (!companions) return false;
    if (!this.toShare.has(node)) for (const each of companions.keys()) this.toShare.add(each);
    return true;
  }

  /** Whether an object that all instances of a class start with is a value or a node of the tree, and so no service. */
  isData(object: object): boolean {
    if (isOfValueType(object) || object instanceof Link) return true;
    if (DATA_CLASSES.has(builtInName(object)) || ArrayBuffer.isView(object)) return true;
    if (!nodeTypes.byPrototype.has(Object.getPrototypeOf(object))) return false;
    if (this.shared.has(object) || this.ownRoots.has(this.rootOf(object))) return true;
    this.leftOut.add(object);
    return false;
  }

  /** It remembers the way up, so that many links into a deep tree take linear time. */
  private rootOf(start: object): object {
    const climbed = new Set<object>();
    let node = start;
    while (!this.roots.has(node) && !climbed.has(node)) {
      climbed.add(node);
      node = parentsOf(node)[0] ?? node;
    }
    const root = this.roots.get(node) ?? node;
    for (const each of climbed) this.roots.set(each, root);
    return root;
  }
}
