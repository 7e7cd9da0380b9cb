import type { Components } from '@adaptree/component';
import { unstoredFieldProperties, watchFieldProperties, withoutWatchers } from '@adaptree/schema/internal';
import { change, identities, Identity, ListNode, MappingBase, ownStorageOf } from '@adaptree/tree/internal';
import { suppressing } from '@adaptree/tree/internal';
import { mayHoldCode } from '../codecs/code.js';
import { pairsIn, type Parts } from '../codecs/codec.js';
import type { Sample } from '../codecs/sample.js';
import type { AnnotationGraph, StoredAnnotation } from '../codecs/stored-annotation.js';
import { DeserializationError, SerializationError } from '../errors.js';
import type { TreeFile } from '../format.js';
import { GraphReader } from '../reading/graph-reader.js';
import type { FilledNode, RowReading } from '../reading/options.js';
import { AnnotationWriter } from '../writing/annotation-writer.js';
import { Run } from '../writing/run.js';
import { derivedUuid } from './derived-uuid.js';
import { InnerRules } from './row-rules.js';
import type { Rows } from './rows.js';

/** Whether each field that the constructor makes was given its stored value, and no setter had a say. */
function hasStoredFieldsOnly({ node, sample, parts }: FilledNode): boolean {
  const { fieldNames, sharedDefaults } = sample;
  const fields = pairsIn(parts, 'fields');
  if (fieldNames.some((name, index) => fields[index]?.[0] !== name)) return false;
  if (parts.fieldProperties && pairsIn(parts, 'fieldProperties').some(([name]) => !sharedDefaults?.has(name))) {
    return false;
  }
  return fields.every(([name]) => Object.getOwnPropertyDescriptor(node, name)?.writable);
}

/** A storage of the user's may be shared, and a DOM node or an observed one takes its name from its place. */
function isSelfContained(node: object): boolean {
  return node instanceof MappingBase ? node.storage === ownStorageOf(node) : !(node instanceof ListNode);
}

function storedNamesIn(parts: Parts): Set<string> {
  return new Set([...pairsIn(parts, 'fields'), ...pairsIn(parts, 'fieldProperties')].map(([name]) => name));
}

/** Reads the record of a row, and notes what in its nodes is not from the record. */
export class RowReader implements RowReading {
  readonly registry: Components | undefined;
  readonly nodes: readonly object[];
  readonly sites: readonly object[];
  readonly samples: Sample[] = [];
  /** Whether the record alone decides what was read, so that reading it again would give the same. */
  isRepeatable = true;
  /** Whether a field property has a value that the record lacks, and that must last. */
  hasValueToKeep = false;

  constructor(
    file: TreeFile,
    private readonly rows: Rows,
    private readonly id: string,
  ) {
    this.registry = rows.registry;
    const read = (): GraphReader => {
      const reader = new GraphReader(file, { format: file.format, targets: rows, row: this });
      if (file.list || reader.hasParent(0)) throw new DeserializationError('', 'it is not the record of one node.');
      reader.finish([0]);
      return reader;
    };
    const { nodes, sites } = change(() => suppressing(undefined, () => withoutWatchers(read)));
    this.nodes = nodes;
    this.sites = sites;
  }

  noteFilled(filled: FilledNode, graphPath: string): void {
    const { node, index, sample, parts, isMigrated } = filled;
    if (!this.samples.some(({ type }) => type === sample.type)) this.samples.push(sample);
    if (parts.uuid === undefined && identities.get(node)) {
      identities.set(node, new Identity(derivedUuid(`${index} ${graphPath} ${this.id}`)));
    }
    if (sample.sharedDefaults) this.watchFieldProperties(filled);
    const isAllStored = hasStoredFieldsOnly(filled);
    // A field may hold a service of this site, which an instance from elsewhere would not show to be one.
    if (!isAllStored || pairsIn(parts, 'fields').some(([, value]) => mayHoldCode(value))) sample.instance();
    if (!isAllStored || isMigrated || parts.state || !isSelfContained(node)) this.isRepeatable = false;
  }

  noteReadEarly(): void {
    this.isRepeatable = false;
  }

  readLate(node: object, annotation: StoredAnnotation, read: () => unknown): unknown {
    const readAndNote = (): unknown =>
      withoutWatchers(() => {
        const value = read();
        annotation.asRead = this.graphOf(node, annotation, value);
        return value;
      });
    return this.rows.inSiteOf ? this.rows.inSiteOf(node, readAndNote) : readAndNote();
  }

  /** Writing would show neither an assignment of the default, nor that someone has seen a factory's value. */
  private watchFieldProperties({ node, sample, parts, isMigrated }: FilledNode): void {
    const stored = storedNamesIn(parts);
    for (const name of sample.type.transient) stored.add(name);
    const unstored = unstoredFieldProperties(node, stored);
    if (unstored.length === 0 && !isMigrated) return;
    if (unstored.some(({ hasValue }) => hasValue)) this.isRepeatable = false;
    watchFieldProperties(node, {
      assigned: (name) => {
        if (isMigrated ? !sample.type.transient.has(name) : !stored.has(name)) this.hasValueToKeep = true;
      },
      readFromFactory: (name) => {
        if (!stored.has(name) && !this.rows.isReadOnly) this.hasValueToKeep = true;
      },
    });
  }

  /** `undefined` if it cannot be written, which the commit will say. */
  private graphOf(node: object, { id, stored }: StoredAnnotation, value: unknown): AnnotationGraph | undefined {
    const run = new Run([node], new InnerRules(this.registry, this.samples));
    const writer = new AnnotationWriter({ run, has: () => false, excludes: () => false }, node, stored.outer);
    try {
      return writer.write(id, value, { from: run.pathTo(node), step: id });
    } catch (error) {
      if (error instanceof SerializationError) return undefined;
      throw error;
    }
  }
}
