import { getAdapters } from '@adaptree/component';
import { hasAnyAdapter } from '@adaptree/component/internal';
import { INodeSerializer } from '../adapters.js';
import { readRecord, writeRecord, type Rows } from '../records.js';
import { learnShape, parsePlain, readPlain, rewritePlain, type PlainRecord } from './plain-records.js';
import { Snapshot } from './snapshot.js';

function isSameJson(a: string, b: string): boolean {
  return a === b || JSON.stringify(JSON.parse(a)) === JSON.stringify(JSON.parse(b));
}

/** The node of a record, and whether it has changed since it was loaded. */
export class TrackedRecord {
  readonly node: object;
  /** The nodes in it that were sites, those above first. The caller gives them their registries. */
  readonly sites: readonly object[];
  private readonly plain: PlainRecord | undefined;
  private readonly isOfKnownShape: boolean;
  private snapshot: Snapshot | undefined = undefined;
  private baseline: string | undefined = undefined;

  constructor(
    private readonly text: string,
    private readonly rows: Required<Rows>,
  ) {
    this.plain = parsePlain(text);
    const node = this.plain && readPlain(this.plain, rows);
    this.isOfKnownShape = node !== undefined;
    const read = node ? { node, sites: this.plain!.record.site ? [node] : [] } : readRecord(text, rows);
    this.node = read.node;
    this.sites = read.sites;
  }

  /** Call it once the sites have their registries: from now on, what happens to the node is a change. */
  startTracking(): void {
    const { node, text, plain } = this;
    // No more objects can come from the text than it has characters. Further ones are the constructor's.
    if (this.isOfKnownShape && !this.hasStateOutOfSight()) this.snapshot = Snapshot.of(node, text.length);
    if (this.snapshot) return;
    this.baseline = writeRecord(node, this.rows);
    if (plain && this.baseline === text) learnShape(plain);
  }

  /** The record that the node has now, unless that is the one that it had. */
  changedRecord(): string | undefined {
    const { node, rows, snapshot } = this;
    const assignments = snapshot?.assignments();
    if (assignments && !this.hasStateOutOfSight()) {
      if (assignments.length === 0) return undefined;
      const rewritten = rewritePlain(this.plain!, node, assignments);
      if (rewritten !== undefined) return rewritten;
    }
    const record = writeRecord(node, rows);
    const isSame = snapshot ? isSameJson(record, this.text) : record === this.baseline;
    return isSame ? undefined : record;
  }

  private hasStateOutOfSight(): boolean {
    const { node, rows } = this;
    if (rows.entriesInRecord(node).length > 0) return true;
    return hasAnyAdapter(node, INodeSerializer) && getAdapters([node], INodeSerializer).size > 0;
  }
}
