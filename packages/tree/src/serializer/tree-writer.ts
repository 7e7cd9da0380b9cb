import { getAdapters, ISite } from '@adaptree/component';
import { ownRegistry } from '@adaptree/component/internal';
import { hasPrivateMembers } from '@adaptree/copy/internal';
import { directlyProvidedBy } from '@adaptree/interface';
import { describe, getOrCreate, isNative, ownerOf } from '@adaptree/interface/internal';
import { suppressing } from '../mapping/events.js';
import { listParentsOf } from '../structure/child-list.js';
import { parentsOf, reach } from '../structure/kinship.js';
import { baseNames } from '../structure/list-node.js';
import { INodeSerializer } from './adapters.js';
import { messageOf, SerializationError } from './errors.js';
import { saveFields } from './fields.js';
import { FORMAT, NAMED_PARTS, PAIR_PARTS, type Json, type JsonObject, type Pairs } from './format.js';
import { nodeTypes, type NodeType } from './registry.js';
import { stylesOf } from './styles.js';
import { markerId, put, ValueWriter, type Spot } from './value-writer.js';
import { refusal, type Way } from './way.js';

/** Makes an instance without a word to any handler. */
export function instantiate(type: NodeType): object {
  const object = suppressing(undefined, () => type.create());
  if (Object.getPrototypeOf(Object(object)) === type.Class.prototype) return object;
  throw new TypeError(`create() of ${describe(type.id)} gave ${describe(object)}, which is not of that very class.`);
}

function hasHiddenState(prototype: object): boolean {
  for (let each = prototype; Object.getPrototypeOf(each) !== null; each = Object.getPrototypeOf(each)) {
    const owner = ownerOf(each);
    if (hasPrivateMembers(each) || (owner && isNative(owner))) return true;
  }
  return false;
}

/** One run of `serialize`. Nodes become a flat list of records, which refer to each other by index. */
export class TreeWriter {
  private readonly indexes = new Map<object, number>();
  private readonly queue: { node: object; way: Way }[] = [];
  /** References to nodes whose parents have not been reached yet, by the node. */
  private readonly waiting = new Map<object, { spot: Spot; way: Way }[]>();
  private readonly samples = new Map<NodeType, { fresh: object; isOpaque: boolean }>();
  private readonly values = new ValueWriter((object, spot, way) => this.refer(object, spot, way));
  private readonly above: ReadonlySet<object>;

  constructor(private readonly top: object) {
    this.above = new Set(reach(top, parentsOf));
  }

  run(): string {
    const records: JsonObject[] = [];
    this.values.add([], 0, this.top, { node: this.top, top: this.top });
    this.values.flush();
    if (this.queue.length === 0) throw new SerializationError('/', `${describe(this.top)} is no node.`);
    while (records.length < this.queue.length) {
      const { node, way } = this.queue[records.length]!;
      records.push(this.recordOf(node, way));
      this.values.flush();
      if (records.length === this.queue.length) this.admitWaiting();
    }
    for (const [node, [reference]] of this.waiting) {
      throw refusal(
        reference!.way,
        `it is ${describe(node)}, which is outside the tree. Store its path or uuid instead.`,
      );
    }
    const lines = records.map((record, index) => JSON.stringify(this.withParents(record, this.queue[index]!.node)));
    const { objects } = this.values;
    const table =
      objects.length > 0 ? `,"objects":[\n${objects.map((each) => JSON.stringify(each)).join(',\n')}\n]` : '';
    return `{"format":${FORMAT},"nodes":[\n${lines.join(',\n')}\n]${table}}\n`;
  }

  private belongs(node: object): boolean {
    if (this.above.has(node)) return node === this.top;
    const parents = parentsOf(node);
    return parents.length === 0 || parents.some((parent) => this.indexes.has(parent));
  }

  private refer(node: object, spot: Spot, way: Way): void {
    if (!this.indexes.has(node)) {
      if (!this.belongs(node)) return void getOrCreate(this.waiting, node, () => []).push({ spot, way });
      const isPlaced = node === this.top || parentsOf(node).length > 0;
      this.indexes.set(node, this.queue.push({ node, way: isPlaced ? { node, top: this.top } : way }) - 1);
    }
    const others = this.waiting.get(node) ?? [];
    this.waiting.delete(node);
    for (const each of [{ spot }, ...others]) put(each.spot, { node: this.indexes.get(node)! });
  }

  private admitWaiting(): void {
    for (const [node, [reference]] of this.waiting) {
      if (this.belongs(node)) this.refer(node, reference!.spot, reference!.way);
    }
  }

  private withParents({ type, ...rest }: JsonObject, node: object): JsonObject {
    const [parent, ...others] = parentsOf(node).flatMap((each) => this.indexes.get(each) ?? []);
    return { type, parent, otherParents: others.length > 0 ? others : undefined, ...rest } as JsonObject;
  }

  private recordOf(node: object, way: Way): JsonObject {
    const type = nodeTypes.byPrototype.get(Object.getPrototypeOf(node))!;
    const { fresh, isOpaque } = getOrCreate(this.samples, type, () => sample(type, way));
    const serializers = [...getAdapters([node], INodeSerializer)];
    if (isOpaque && serializers.length === 0) {
      const advice = 'Register an INodeSerializer and an INodeDeserializer for it.';
      throw refusal(way, `the class of ${describe(node)} has #private members or extends a built-in. ${advice}`);
    }
    if (!Object.isExtensible(node) && Object.isExtensible(fresh)) throw refusal(way, 'it is frozen or sealed.');

    const record: JsonObject = { type: type.id };
    const name = listParentsOf(node).length > 0 ? null : ((node as { __name__?: unknown }).__name__ ?? null);
    if (name !== null && typeof name !== 'string') throw refusal(way, `its __name__ is ${describe(name)}, no string.`);
    if (name !== null && name !== baseNames.get(node)) record.name = name;
    const isSite = ownRegistry(node) !== undefined;
    const provides = directlyProvidedBy(node).filter((iface) => iface !== ISite || !isSite);
    if (provides.length > 0) record.provides = provides.map((iface) => markerId(iface, way));
    if (isSite) record.site = true;

    const state = serializers.map(([key, each]) => [key, each.serialize()]).filter(([, value]) => value !== undefined);
    const parts = { ...saveFields(node, fresh, type.transient, way), ...innerParts(node, way), state };
    for (const [part, value] of Object.entries(parts)) this.writePart(record, part, value, way);
    return record;
  }

  private writePart(record: JsonObject, part: string, value: unknown, way: Way): void {
    if (value === undefined || (Array.isArray(value) && value.length === 0)) return;
    const from: Way = part === 'fields' || part === 'fieldProperties' ? way : { from: way, step: part };
    if (PAIR_PARTS.has(part)) {
      record[part] = (value as Pairs).map(([key, item]) => {
        const pair: Json[] = [key];
        this.values.add(pair, 1, item, { from, step: key });
        return pair;
      });
    } else if (NAMED_PARTS.has(part)) {
      const members: JsonObject = (record[part] = Object.create(null));
      for (const [key, item] of value as Pairs) this.values.add(members, key, item, { from, step: key });
    } else this.values.add(record, part, value, from);
  }
}

/** A file that could not be read back is worse than none, so the constructor is tried now. */
function sample(type: NodeType, way: Way): { fresh: object; isOpaque: boolean } {
  try {
    return { fresh: instantiate(type), isOpaque: hasHiddenState(type.Class.prototype as object) };
  } catch (cause) {
    const advice = 'If its constructor needs arguments, pass the option `create` to registerNodeType().';
    throw refusal(way, `${describe(type.id)} could not be built again: ${messageOf(cause)}\n${advice}`, { cause });
  }
}

function innerParts(node: object, way: Way): object {
  const parts = {};
  try {
    for (const style of stylesOf(node)) {
      style.check?.(node);
      Object.assign(parts, style.save(node));
    }
  } catch (cause) {
    throw refusal(way, messageOf(cause), { cause });
  }
  return parts;
}
