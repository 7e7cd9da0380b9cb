import type { Components } from '@adaptree/component';
import { hasAnyAdapter } from '@adaptree/component/internal';
import type { Interface } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import type { LocationLike } from '@adaptree/location';
import { baseNames, ListNode, listParentsOf, tellsWhatToLoad } from '@adaptree/tree/internal';
import { INodeSerializer } from '../adapters.js';
import type { Code } from '../codecs/code.js';
import { pairsIn, type Codec, type Parts, type Saving } from '../codecs/codec.js';
import { planOf, type Plan } from '../codecs/plan.js';
import type { Sample } from '../codecs/sample.js';
import { messageOf, SerializationError } from '../errors.js';
import { formatOfPart, type Json, type JsonObject, type Pairs } from '../format.js';
import { refusal, type Path } from '../path.js';
import { nodeTypes } from '../registry.js';
import type { Run } from './run.js';
import type { ValueWriter } from './value-writer.js';

export function saveWith(codec: Codec, node: object, saving: Saving): Parts | undefined {
  codec.check?.(node);
  return codec.save(node, saving);
}

/** Writes the record of one node, but for its parents and annotations, which wait for the whole graph. */
export class RecordWriter implements Saving {
  readonly sample: Sample;
  private readonly plan: Plan;

  constructor(
    readonly node: object,
    readonly path: Path,
    private readonly run: Run,
    private readonly values: ValueWriter,
  ) {
    const type = nodeTypes.byPrototype.get(Object.getPrototypeOf(node))!;
    this.sample = run.sampleOf(type, path);
    this.plan = planOf(type, node);
  }

  write(): JsonObject {
    const { node, path, plan } = this;
    const state = stateOf(node, plan, path, this.run.registry);
    if (!Object.isExtensible(node) && Object.isExtensible(this.sample.instance())) {
      throw refusal(path, 'it is frozen or sealed.');
    }
    const record = this.head();
    for (const codec of plan.earlyCodecs) {
      const parts = this.partsOf(codec);
      // The fastest loop over objects of many shapes.
      for (const part in parts) if (Object.hasOwn(parts, part)) this.writePart(record, part, parts[part]);
    }
    this.writePart(record, 'state', state);
    return record;
  }

  /** All that goes among the record's annotations, by id. */
  annotations(): Pairs | undefined {
    let annotations: Pairs | undefined;
    for (const codec of this.plan.lateCodecs) {
      const parts = this.partsOf(codec);
      if (parts) for (const pair of pairsIn(parts, 'annotations')) (annotations ??= []).push(pair);
    }
    return annotations;
  }

  markerId(iface: Interface): string {
    return this.values.markerId(iface, this.path);
  }

  findCode(key: string, value: object, initial: object): Code | undefined {
    const code = this.run.code.find(key, value, initial);
    if (code && !code.isWholeField) this.values.noteCode(code);
    return code;
  }

  isData(object: object): boolean {
    return this.run.isData(object);
  }

  private head(): JsonObject {
    const { node, path } = this;
    const { type } = this.sample;
    // The parents keep their place in the text, and `JSON.stringify` drops what stays undefined.
    const record = { type: type.id, parent: undefined, otherParents: undefined } as unknown as JsonObject;
    if (type.version > 1) this.writePart(record, 'version', type.version);
    const isListNode = node instanceof ListNode;
    const name = isListNode && listParentsOf(node).length > 0 ? null : ((node as LocationLike).__name__ ?? null);
    if (name !== null && typeof name !== 'string') throw refusal(path, `its __name__ is ${describe(name)}, no string.`);
    if (name !== null && !(isListNode && name === baseNames.get(node))) record.name = name;
    return record;
  }

  private partsOf(codec: Codec): Parts | undefined {
    const { node, run } = this;
    try {
      return run.row ? run.row.save(codec, node, this, run) : saveWith(codec, node, this);
    } catch (cause) {
      if (cause instanceof SerializationError || tellsWhatToLoad.get(Object(cause))) throw cause;
      throw refusal(this.path, messageOf(cause), { cause });
    }
  }

  private writePart(record: JsonObject, part: string, value: unknown): void {
    if (value === undefined || (Array.isArray(value) && value.length === 0)) return;
    const { path, values } = this;
    const { shape, since } = formatOfPart(part);
    if (since > this.run.format) this.run.format = since;
    const from: Path = part === 'fields' || part === 'fieldProperties' ? path : { from: path, step: part };
    if (shape === 'names') {
      record[part] = values.writeMembers(value as Pairs, from);
    } else if (shape === 'pairs') {
      record[part] = (value as Pairs).map(([key, item]) => {
        const container: Json[] = [key, null];
        values.add(item, { container, key: 1, from, step: key });
        return container;
      });
    } else if (shape === 'plain') {
      record[part] = value as Json;
    } else {
      values.add(value, { container: record, key: part, from: path, step: part });
    }
  }
}

function stateOf(node: object, plan: Plan, path: Path, registry: Components): Pairs | undefined {
  if (!plan.isOpaque && !hasAnyAdapter(node, INodeSerializer, registry)) return undefined;
  const serializers = registry.getAdapters([node], INodeSerializer);
  if (plan.isOpaque && serializers.size === 0) {
    const advice = 'Register an INodeSerializer and an INodeDeserializer for it.';
    throw refusal(path, `the class of ${describe(node)} has #private members or extends a built-in. ${advice}`);
  }
  const state: Pairs = [];
  for (const [name, serializer] of serializers) {
    const value = serializer.serialize();
    if (value !== undefined) state.push([name, value]);
  }
  return state;
}
