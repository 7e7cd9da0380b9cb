import { getSiteManager, type Components } from '@adaptree/component';
import { runInScope } from '@adaptree/component/internal';
import { describe } from '@adaptree/interface/internal';
import { IRoot } from '@adaptree/location';
import { Link } from '@adaptree/tree';
import { parentsOf, wasEverHeld, wasLoadedAsValue } from '@adaptree/tree/internal';
import { CodeFinder } from '../codecs/code.js';
import type { Codec, Parts, Saving } from '../codecs/codec.js';
import { Sample } from '../codecs/sample.js';
import type { AnnotationGraph, StoredAnnotation } from '../codecs/stored-annotation.js';
import { messageOf } from '../errors.js';
import { refusal, type Path } from '../path.js';
import { nodeTypes, type NodeType } from '../registry.js';
import { builtInName } from '../types/built-ins.js';
import { isOfValueType } from '../types/library-values.js';
import { NestedSchemas } from '../types/nested-schemas.js';

const NOTHING: ReadonlySet<object> = new Set();
const DATA_CLASSES = new Set<unknown>(['Date', 'RegExp', 'URL']);

/** Where the record of a row differs from a file. */
export interface RowWriting {
  /** Where the adapters to `INodeSerializer` are looked up. */
  readonly registry: Components | undefined;
  /** Those that were taken when the record was read. */
  readonly samples: readonly Sample[];
  /** The registry that is current while further samples are taken, if that is not the current one. */
  sampleRegistry?: Components;
  /** Stands in for `saveWith`. */
  save(codec: Codec, node: object, saving: Saving, run: Run): Parts | undefined;
  /** Whether an annotation that has been read is written as it was stored, given what it would be written as. */
  keepsStored(annotation: StoredAnnotation, written: AnnotationGraph): boolean;
}

/** A file that could not be read back is worse than none, so the constructor is tried now. */
function takeSample(type: NodeType, path: Path, registry: Components | undefined): Sample {
  try {
    return registry ? runInScope({ registry }, () => Sample.take(type)) : Sample.take(type);
  } catch (cause) {
    const advice = 'If its constructor needs arguments, pass the option `create` to registerNodeType().';
    throw refusal(path, `${describe(type.id)} could not be built again: ${messageOf(cause)}\n${advice}`, { cause });
  }
}

/** What the graphs of one text share: the tree's own, and those of its annotations. */
export class Run {
  /** The lowest format that can say what has been written. */
  format = 1;
  readonly schemas = new NestedSchemas();
  // The collections are made on first use, as the record of a row seldom needs one, and to make them is much of its cost.
  /** What was left out on the assumption that nothing else in the text refers to it. */
  leftOut: Set<object> | undefined = undefined;
  /** The objects that have been written inside an annotation, and whether any program can read that one. */
  inAnnotations: Map<object, { readonly needsRegistrations: boolean }> | undefined = undefined;
  /** The nodes that have been written inside an annotation, each with all the nodes of that annotation. */
  nodesInAnnotations: Map<object, ReadonlyMap<object, unknown>> | undefined = undefined;
  /** What a further attempt should have among the `shared`. */
  toShare: Set<object> | undefined = undefined;
  private serializerRegistry: Components | undefined = undefined;
  private finder: CodeFinder | undefined = undefined;
  private samples: Map<NodeType, Sample> | undefined = undefined;
  private roots: Map<object, object> | undefined = undefined;
  private rootsOfTops: ReadonlySet<object> | undefined = undefined;
  private areTopsRoots: boolean | undefined = undefined;

  constructor(
    readonly tops: readonly object[],
    readonly row?: RowWriting,
    /** What an earlier attempt found to be needed in more than one place. It is written in the tree's own graph. */
    readonly shared: ReadonlySet<object> = NOTHING,
  ) {}

  /** Where the adapters to `INodeSerializer` are looked up. */
  get registry(): Components {
    return (this.serializerRegistry ??= this.row?.registry ?? getSiteManager());
  }

  get code(): CodeFinder {
    return (this.finder ??= new CodeFinder((object) => this.isData(object)));
  }

  private get ownRoots(): ReadonlySet<object> {
    return (this.rootsOfTops ??= new Set(this.tops.map((top) => this.rootOf(top))));
  }

  private get isOfWholeTrees(): boolean {
    return (this.areTopsRoots ??= this.tops.every((top) => this.ownRoots.has(top)));
  }

  leaveOut(object: object): void {
    (this.leftOut ??= new Set()).add(object);
  }

  share(object: object): void {
    (this.toShare ??= new Set()).add(object);
  }

  pathTo(node: object): Path {
    return { node, top: this.tops.length === 1 ? this.tops[0] : undefined };
  }

  sampleOf(type: NodeType, path: Path): Sample {
    let sample = this.row?.samples.find((each) => each.type === type) ?? this.samples?.get(type);
    if (!sample) (this.samples ??= new Map()).set(type, (sample = takeSample(type, path, this.row?.sampleRegistry)));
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
    const companions = this.nodesInAnnotations?.get(node);
    if (!companions) return false;
    if (!this.toShare?.has(node)) for (const each of companions.keys()) this.share(each);
    return true;
  }

  /** Whether an object that all instances of a class start with is a value or a node of the tree, and so no service. */
  isData(object: object): boolean {
    if (isOfValueType(object) || object instanceof Link) return true;
    if (DATA_CLASSES.has(builtInName(object)) || ArrayBuffer.isView(object)) return true;
    if (!nodeTypes.byPrototype.has(Object.getPrototypeOf(object))) return false;
    if (this.shared.has(object) || this.ownRoots.has(this.rootOf(object))) return true;
    this.leaveOut(object);
    return false;
  }

  /** It remembers the way up, so that many links into a deep tree take linear time. */
  private rootOf(start: object): object {
    const roots = (this.roots ??= new Map<object, object>());
    const climbed = new Set<object>();
    let node = start;
    while (!roots.has(node) && !climbed.has(node)) {
      climbed.add(node);
      node = parentsOf(node)[0] ?? node;
    }
    const root = roots.get(node) ?? node;
    for (const each of climbed) roots.set(each, root);
    return root;
  }
}
