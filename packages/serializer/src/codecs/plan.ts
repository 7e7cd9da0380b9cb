import { hasPrivateMembers } from '@adaptree/copy/internal';
import { isNative, ownerOf } from '@adaptree/interface/internal';
import type { NodeType } from '../registry.js';
import { codecsOf } from './all.js';
import type { Codec } from './codec.js';

/** The keys of a record that belong to no codec. */
const OWN_PARTS = ['version', 'state'];

function hasHiddenState(prototype: object): boolean {
  for (let each = prototype; Object.getPrototypeOf(each) !== null; each = Object.getPrototypeOf(each)) {
    const owner = ownerOf(each);
    if (hasPrivateMembers(each) || (owner && isNative(owner))) return true;
  }
  return false;
}

function isAmongAnnotations(codec: Codec): boolean {
  return codec.parts.includes('annotations');
}

/**
 * How the instances of a class are read and written. It holds only what follows from the class itself, and nothing of
 * what a constructor makes, which may differ from site to site.
 */
export class Plan {
  readonly codecs: readonly Codec[];
  /** Annotations are written last, when it is known what the tree itself holds. */
  readonly earlyCodecs: readonly Codec[];
  readonly lateCodecs: readonly Codec[];
  /** The keys that a record may have, besides those of its type and its place. */
  readonly parts: ReadonlySet<string>;
  private readonly prototype: object;
  private opaque: boolean | undefined = undefined;

  constructor(instance: object) {
    this.prototype = Object.getPrototypeOf(instance);
    this.codecs = codecsOf(instance);
    this.earlyCodecs = this.codecs.filter((codec) => !isAmongAnnotations(codec));
    this.lateCodecs = this.codecs.filter(isAmongAnnotations);
    this.parts = new Set([...OWN_PARTS, ...this.codecs.flatMap((codec) => codec.parts)]);
  }

  /** Whether only an `INodeSerializer` can reach its state. Finding out means reading the source of each class. */
  get isOpaque(): boolean {
    return (this.opaque ??= hasHiddenState(this.prototype));
  }
}

const plans = new WeakMap<NodeType, Plan>();

export function planOf(type: NodeType, instance: object): Plan {
  let plan = plans.get(type);
  if (!plan) plans.set(type, (plan = new Plan(instance)));
  return plan;
}
