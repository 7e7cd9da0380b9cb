// What a row's record leaves out: other rows, the node's lists of permissions, and what mere reading has made.
import type { Components } from '@adaptree/component';
import { isSameList } from '@adaptree/interface/internal';
import { NodeAttributes } from '@adaptree/tree';
import { ATTRS, checkStored, defaultWatchers, MappingBase, runFactory, suppressing } from '@adaptree/tree/internal';
import { entriesInRecord, ownerOf, type DefaultWatcher } from '@adaptree/tree/internal';
import { aclsCodec } from '../codecs/acls.js';
import { annotationsCodec } from '../codecs/annotations.js';
import { pairsIn, type Codec, type Parts, type Saving } from '../codecs/codec.js';
import { siteCodec } from '../codecs/declarations.js';
import { childrenCodec, entriesIn, nodespacesCodec } from '../codecs/mapping.js';
import type { Sample } from '../codecs/sample.js';
import type { AnnotationGraph, StoredAnnotation } from '../codecs/stored-annotation.js';
import { isSameJson, type Pairs } from '../format.js';
import { refusal } from '../path.js';
import { saveWith } from '../writing/record.js';
import type { RowWriting, Run } from '../writing/run.js';
import { fingerprintOf } from './fingerprint.js';
import type { Rows } from './rows.js';

function isSameGraph(a: AnnotationGraph, b: AnnotationGraph): boolean {
  return a.version === b.version && isSameList(a.outer, b.outer) && isSameJson(a.json, b.json);
}

/** The rules for whatever is inside a record. */
export class InnerRules implements RowWriting {
  /** The annotations that were written as they are stored, though reading has brought them up to date. */
  readonly outdated: StoredAnnotation[] = [];
  sampleRegistry: Components | undefined = undefined;

  constructor(
    readonly registry: Components | undefined = undefined,
    readonly samples: readonly Sample[] = [],
    /** Whether an annotation that has been read is written as it is now, even if only reading has changed it. */
    private readonly savesMigrations = false,
  ) {}

  save(codec: Codec, node: object, saving: Saving, run: Run): Parts | undefined {
    if (codec === annotationsCodec) watchDefaultsUnlessOwned(node);
    const parts = saveWith(codec, node, saving);
    if (!parts) return undefined;
    if (codec === annotationsCodec) {
      const defaults = defaultWatchers.get(node) as Defaults | undefined;
      if (!defaults) return parts;
      return { annotations: pairsIn(parts, 'annotations').filter(([id, value]) => !defaults.isUntouched(id, value)) };
    }
    if (codec === nodespacesCodec) return { nodespaces: this.changedNodespaces(node, parts, run) };
    if (codec !== aclsCodec) return parts;
    const advice = 'Set it on the stored node around this one, or make this one a listed child.';
    throw refusal(saving.path, `it has a list of permissions, which only a node with a row can have. ${advice}`);
  }

  keepsStored(annotation: StoredAnnotation, written: AnnotationGraph): boolean {
    const { asRead, stored } = annotation;
    if (this.savesMigrations || !asRead || !isSameGraph(written, asRead)) return false;
    if (!isSameGraph(asRead, stored)) this.outdated.push(annotation);
    return true;
  }

  private changedNodespaces(node: object, parts: Parts, run: Run): Pairs {
    return pairsIn(parts, 'nodespaces').filter(([key, space]) => {
      if (key !== ATTRS || run.shared.has(space as object) || !this.isUntouched(space, node)) return true;
      run.leaveOut(space as object);
      return false;
    });
  }

  /** Whether `attrs` is as its factory makes it, so that it would be made the same again. */
  private isUntouched(attrs: unknown, node: object): boolean {
    const { attributesFactory } = node as { attributesFactory?: unknown };
    if (!(attrs instanceof MappingBase) || typeof attributesFactory !== 'function') return false;
    const size = entriesIn(attrs.storage).length;
    if (size > 0 && attributesFactory === NodeAttributes) return false;
    const fresh = suppressing(undefined, () => runFactory(attributesFactory, 'attributesFactory'));
    if (!(fresh instanceof MappingBase) || size !== entriesIn(fresh.storage).length) return false;
    const rules = new InnerRules(this.registry);
    const fingerprint = fingerprintOf(attrs, rules, { asNew: true });
    return fingerprint !== undefined && fingerprint === fingerprintOf(fresh, rules, { asNew: true });
  }
}

/** What a loaded record knows of its node. */
export interface RowOptions {
  readonly samples?: readonly Sample[];
  readonly savesMigrations?: boolean;
  /** The nodes that count as sites though they have no registries. */
  readonly sites?: readonly object[];
}

/** The same, and those for the node of the row itself. */
export class RowRules extends InnerRules {
  constructor(
    private readonly top: object,
    rows: Rows,
    private readonly options: RowOptions,
  ) {
    super(rows.registry, options.samples, options.savesMigrations);
  }

  override save(codec: Codec, node: object, saving: Saving, run: Run): Parts | undefined {
    if (node === this.top && codec === aclsCodec) return undefined;
    if (node === this.top && codec === childrenCodec) return { children: valuesOf(node as MappingBase) };
    if (codec === siteCodec && this.options.sites?.includes(node)) return { site: true };
    return super.save(codec, node, saving, run);
  }
}

/** The children that are no rows. */
function valuesOf(node: MappingBase): Pairs {
  const entries = entriesInRecord(node);
  for (const [key, child] of entries) node[checkStored](key, child);
  return entries;
}

/** Remembers how each annotation that reading made looked at first. */
class Defaults implements DefaultWatcher {
  private fingerprints: Map<string, string | undefined> | undefined = undefined;

  made(id: string, value: unknown): void {
    (this.fingerprints ??= new Map()).set(id, fingerprintOf(value, new InnerRules()));
  }

  assigned(id: string): void {
    this.fingerprints?.delete(id);
  }

  watch(node: object): void {
    watchDefaults(node);
  }

  isUntouched(id: string, value: unknown): boolean {
    const fingerprint = this.fingerprints?.get(id);
    return fingerprint !== undefined && fingerprint === fingerprintOf(value, new InnerRules());
  }
}

/** From the first call on, it knows which of a node's annotations are defaults that reading made. */
export function watchDefaults(node: object): void {
  if (!defaultWatchers.has(node)) defaultWatchers.set(node, new Defaults());
}

/** An owner asks for it when it is needed. An entry in a `WeakMap` for each loaded node would slow the collector. */
export function watchDefaultsUnlessOwned(node: object): void {
  if (!ownerOf(node)) watchDefaults(node);
}
