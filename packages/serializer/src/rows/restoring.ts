// Gives a node that is in use a part of the state of an earlier record.
import { ownRegistry, parentOf } from '@adaptree/component/internal';
import { makeSite, type Location } from '@adaptree/location';
import { forgetFieldValues, withoutWatchers } from '@adaptree/schema/internal';
import { annotationsOf, change, defaultWatchers, ListNode, listParentsOf, suppressing } from '@adaptree/tree/internal';
import { MappingBase, type ByStateKind } from '@adaptree/tree/internal';
import { contentCodecsOf } from '../codecs/all.js';
import { pairsIn, type Loading } from '../codecs/codec.js';
import { fieldsCodec } from '../codecs/fields.js';
import { nodespacesCodec } from '../codecs/mapping.js';
import { GraphReader, restoreState } from '../reading/graph-reader.js';
import type { FilledNode, RowReading } from '../reading/options.js';
import { parseFile } from '../reading/text.js';
import { isStructural } from '../types/instances.js';
import { readRecord } from './loaded-record.js';
import type { Rows } from './rows.js';

export interface FormerRecord {
  readonly text: string;
  readonly rows: Rows;
  readonly id: string;
  /** The ids of the annotations that go back too. */
  readonly annotations: readonly string[];
}

type Restore = (node: object, former: FilledNode, record: FormerRecord, loading: Loading) => void;

function restoreFields(node: object, { sample, parts }: FilledNode, { rows }: FormerRecord, loading: Loading): void {
  const { fieldNames, type } = sample;
  const staying = new Set([...fieldNames, ...type.transient, ...pairsIn(parts, 'fields').map(([name]) => name)]);
  const registry = ownRegistry(node);
  for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(node))) {
    const isField = !isStructural(node, key) && !(registry && value === registry);
    if (isField && !staying.has(key)) Reflect.deleteProperty(node, key);
  }
  forgetFieldValues(node, type.transient);
  fieldsCodec.load(node, parts, loading);
  restoreState(node, pairsIn(parts, 'state'), rows.registry);
}

function restoreAnnotations(node: object, former: FilledNode, { annotations }: FormerRecord): void {
  const values = annotationsOf.get(former.node);
  for (const id of annotations) {
    if (values?.has(id)) (annotationsOf.get(node) ?? annotationsOf.set(node, new Map())).set(id, values.get(id));
    else annotationsOf.get(node)?.delete(id);
    defaultWatchers.get(node)?.assigned(id);
  }
}

/** A kind without a function stays as the node has it. */
const RESTORE: ByStateKind<Restore | undefined> = {
  annotations: restoreAnnotations,
  acls: undefined,
  markers: undefined,
  site: undefined,
  fields: restoreFields,
  // They go back with the fields.
  fieldProperties: undefined,
  uuid: undefined,
  children: undefined,
  nodespaces(node, { parts }, _record, loading) {
    if (node instanceof MappingBase && nodespacesCodec.applies(node)) nodespacesCodec.load(node, parts, loading);
  },
  content(node, { parts }) {
    for (const codec of contentCodecsOf(node)) codec.restore?.(node, parts);
  },
};

/** Reads the record into a new node, but with `node` wherever a value refers to that one. */
function readFor(node: object, { text, rows, id }: FormerRecord): { former: FilledNode; reader: GraphReader } {
  // Today's form has the migrations behind it, and a value for each field that the class has gained.
  const file = parseFile(readRecord(text, rows, id).baseline());
  let former: FilledNode | undefined;
  const row: RowReading = {
    registry: rows.registry,
    noteFilled: (filled) => void (former ??= filled),
    noteReadEarly: () => {},
    readLate: (_owner, _annotation, read) => (rows.inSiteOf ? rows.inSiteOf(node, read) : read()),
  };
  const reader = new GraphReader(file, { format: file.format, targets: rows, row, standIn: node });
  reader.finish([0]);
  return { former: former!, reader };
}

/** All is read before the node is touched, so a record that cannot be read changes nothing. */
export function restoreRecord(node: object, record: FormerRecord): void {
  const restore = (): object[] => {
    const { former, reader } = readFor(node, record);
    for (const each of reader.nodes) {
      const isItem = each instanceof ListNode && listParentsOf(each).length > 0;
      if (!isItem && parentOf(each) === former.node) (each as Location).__parent__ = node as Location;
    }
    const loading: Loading = { sample: former.sample, readMarkers: (ids) => reader.values.readMarkers(ids) };
    for (const restoreKind of Object.values(RESTORE)) restoreKind?.(node, former, record, loading);
    return reader.sites.filter((site) => site !== former.node);
  };
  change(() => {
    for (const site of suppressing(undefined, () => withoutWatchers(restore))) makeSite(site);
  });
}
