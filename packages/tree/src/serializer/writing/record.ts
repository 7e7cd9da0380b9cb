import { getAdapters, ISite } from '@adaptree/component';
import { hasAnyAdapter, ownRegistry } from '@adaptree/component/internal';
import { directlyProvidedBy } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import type { LocationLike } from '@adaptree/location';
import { tellsWhatToLoad } from '../../mapping/partial.js';
import { listParentsOf } from '../../structure/child-list.js';
import { baseNames, ListNode } from '../../structure/list-node.js';
import { INodeSerializer } from '../adapters.js';
import { messageOf } from '../errors.js';
import { FORMAT_2_PARTS, NAMED_PARTS, PAIR_PARTS, type Json, type JsonObject, type Pairs } from '../format.js';
import type { Parts, Style } from '../styles/style.js';
import { deletedFieldsOf, fieldPropertiesOf, fieldsOf } from './fields.js';
import type { Run } from './run.js';
import type { Sample } from './sample.js';
import type { ValueWriter } from './value-writer.js';
import { refusal, type Way } from './way.js';

/** Writes the record of one node, but for its parents and annotations, which wait for the whole graph. */
export class RecordWriter {
  constructor(
    private readonly run: Run,
    private readonly values: ValueWriter,
  ) {}

  write(node: object, sample: Sample, styles: readonly Style[], way: Way): JsonObject {
    const state = stateOf(node, sample, way);
    if (!Object.isExtensible(node) && Object.isExtensible(sample.fresh)) throw refusal(way, 'it is frozen or sealed.');
    const record = this.headOf(node, sample, way);
    this.writeFields(record, node, sample, way);
    for (const style of styles) {
      const parts = partsOf(style, node, sample, way);
      for (const part of style.parts) this.writePart(record, part, parts[part], way);
    }
    this.writePart(record, 'state', state, way);
    return record;
  }

  private writeFields(record: JsonObject, node: object, sample: Sample, way: Way): void {
    const { run, values } = this;
    // First, as making a default may set fields.
    const properties = sample.sharedDefaults.size > 0 ? fieldPropertiesOf(node, sample, run) : undefined;
    this.writePart(record, 'fields', fieldsOf(node, sample, run, values.codePlaces, way), way);
    if (sample.fieldNames.length > 0) this.writePart(record, 'deletedFields', deletedFieldsOf(node, sample), way);
    if (!properties) return;
    const pairs = properties.map(({ name, value }) => [name, value]);
    const unwritten = properties.filter(({ isDefault }) => isDefault).map(({ name }) => name);
    this.writePart(record, 'fieldProperties', pairs, way);
    this.writePart(record, 'unwritten', unwritten, way);
  }

  private headOf(node: object, { type }: Sample, way: Way): JsonObject {
    // The parents keep their place in the text, and `JSON.stringify` drops what stays undefined.
    const record = { type: type.id, parent: undefined, otherParents: undefined } as unknown as JsonObject;
    if (type.version > 1) this.writePart(record, 'version', type.version, way);
    const isListNode = node instanceof ListNode;
    const name = isListNode && listParentsOf(node).length > 0 ? null : ((node as LocationLike).__name__ ?? null);
    if (name !== null && typeof name !== 'string') throw refusal(way, `its __name__ is ${describe(name)}, no string.`);
    if (name !== null && !(isListNode && name === baseNames.get(node))) record.name = name;
    const isSite = ownRegistry(node) !== undefined;
    const declared = directlyProvidedBy(node);
    const provides = isSite ? declared.filter((iface) => iface !== ISite) : declared;
    if (provides.length > 0) record.provides = provides.map((iface) => this.values.markerId(iface, way));
    if (isSite) record.site = true;
    return record;
  }

  private writePart(record: JsonObject, part: string, value: unknown, way: Way): void {
    if (value === undefined || (Array.isArray(value) && value.length === 0)) return;
    if (FORMAT_2_PARTS.has(part)) this.run.format = 2;
    const from: Way = part === 'fields' || part === 'fieldProperties' ? way : { from: way, step: part };
    if (PAIR_PARTS.has(part)) {
      record[part] = (value as Pairs).map(([key, item]) => {
        const holder: Json[] = [key, null];
        this.values.add(item, { holder, key: 1, from, step: key });
        return holder;
      });
    } else if (NAMED_PARTS.has(part)) {
      const holder: JsonObject = (record[part] = Object.create(null));
      for (const [key, item] of value as Pairs) this.values.add(item, { holder, key, from, step: key });
    } else this.values.add(value, { holder: record, key: part, from: way, step: part });
  }
}

function stateOf(node: object, { isOpaque }: Sample, way: Way): Pairs {
  if (!isOpaque && !hasAnyAdapter(node, INodeSerializer)) return [];
  const serializers = getAdapters([node], INodeSerializer);
  if (isOpaque && serializers.size === 0) {
    const advice = 'Register an INodeSerializer and an INodeDeserializer for it.';
    throw refusal(way, `the class of ${describe(node)} has #private members or extends a built-in. ${advice}`);
  }
  const state: Pairs = [];
  for (const [name, serializer] of serializers) {
    const value = serializer.serialize();
    if (value !== undefined) state.push([name, value]);
  }
  return state;
}

function partsOf(style: Style, node: object, { fresh }: Sample, way: Way): Parts {
  try {
    style.check?.(node);
    return style.save(node, fresh);
  } catch (cause) {
    if (tellsWhatToLoad.get(Object(cause))) throw cause;
    throw refusal(way, messageOf(cause), { cause });
  }
}
