// What one query asks and has found out so far. The sources, the filter and the sinks all work through it.
import { getOrCreate, type Spec } from '@adaptree/interface/internal';
import { decide, type Identity, type Level } from '@adaptree/security/internal';
import type { Sql } from '../../engines/dialect.js';
import type { Row } from '../../nodes/row.js';
import type { IndexDefinition } from '../model/definition.js';
import type { CatalogSession } from '../model/session.js';
import type { Leaf, Span, Test } from '../model/tests.js';
import { selectEntries } from '../tables/entries.js';
import type { ChildRow, PlaceRow } from '../tables/nodes.js';
import type { Entry } from '../values/entries.js';
import type { Memory } from './memory.js';
import { Places, type Place } from './places.js';

/** In the time that it takes to read the next row of an index. */
const COST_OF_A_STATEMENT = 20;
const COST_OF_A_LOOK_UP = 2;
/** The look-up of a node's row, and that row. */
export const COST_OF_PLACING = COST_OF_A_LOOK_UP + 1;

const NONE: readonly Entry[] = [];

/** A node that may be part of the answer, with what is known of it so far. */
export class Candidate {
  /** Only if it is judged as it is in memory. */
  row: Row | undefined = undefined;
  stored: PlaceRow | ChildRow | undefined = undefined;
  place: Place | null | undefined = undefined;
  /** A test that it is known to pass. */
  passed: Leaf | undefined = undefined;
  /** For the tests of words that it has passed, the entries that were read, which its relevance goes by. */
  words: Map<Leaf, readonly Entry[]> | undefined = undefined;
  /** The first of its sort keys, where its source has that. `null` is no value. */
  firstKey: string | null | undefined = undefined;
  /** Whether it is known to be of the query's type. */
  isOfType = false;

  constructor(readonly id: string) {}

  static ofStored(stored: PlaceRow): Candidate {
    const candidate = new Candidate(stored.id);
    candidate.stored = stored;
    return candidate;
  }
}

export interface Question {
  /** The id of the node to search within, or of the parent. */
  readonly top: string;
  readonly isDeep: boolean;
  readonly test: Test;
  readonly as?: Spec | undefined;
  /** Without it, nothing is hidden. */
  readonly access?: { readonly identity: Identity; readonly permissions: readonly string[] } | undefined;
}

/** Where the entries of nodes are to be had. */
export interface Holdings {
  readonly numbers: ReadonlyMap<IndexDefinition, number>;
  /** Whether the loaded nodes tell where they stand. If not, the tables do. */
  readonly usesTree: boolean;
  readonly memory?: Memory | undefined;
  /** By id and by the number of the index, the entries of the rows for which the tables are behind. */
  readonly noted?: ReadonlyMap<string, ReadonlyMap<number, readonly Entry[]>> | undefined;
}

export class Search implements Sql {
  /** The work so far. It is counted and not timed, so that a query takes the same way each time. */
  cost = 0;
  readonly dialect: Sql['dialect'];
  readonly places: Places;
  private readonly answers = new Map<Level | undefined, boolean>();

  constructor(
    readonly session: CatalogSession,
    readonly question: Question,
    readonly holdings: Holdings,
  ) {
    const { dialect, loader, tree } = session;
    this.dialect = {
      ...dialect,
      givenList: (keys) => {
        this.cost += keys.length * COST_OF_A_LOOK_UP;
        return dialect.givenList(keys);
      },
    };
    this.places = new Places(this, loader.acls, question.top, holdings.usesTree ? tree : undefined);
  }

  async query<Found>(...statement: Parameters<Sql['query']>): Promise<Found[]> {
    const rows = await this.session.query<Found>(...statement);
    this.cost += COST_OF_A_STATEMENT + rows.length;
    return rows;
  }

  numberOf(index: IndexDefinition): number {
    return this.holdings.numbers.get(index)!;
  }

  isInMemory(id: string): boolean {
    return this.holdings.memory?.tree.rows.has(id) === true;
  }

  /** Whether what the tables say of a node does not count. */
  isOverlaid(id: string): boolean {
    return this.isInMemory(id) || this.holdings.noted?.has(id) === true;
  }

  /** The nodes for which that is so, and which may be part of the answer. */
  overlaid(): Candidate[] {
    const { memory, noted } = this.holdings;
    const { test } = this.question;
    const required = (test.kind === 'all' ? test.parts : [test]).find((part) => part.kind === 'value');
    const candidates: Candidate[] = [];
    for (const row of (required ? memory?.rowsPassing(required) : memory?.tree.rows.values()) ?? []) {
      const candidate = new Candidate(row.id);
      candidate.row = row;
      candidate.passed = required;
      candidates.push(candidate);
    }
    for (const id of noted?.keys() ?? []) if (!this.isInMemory(id)) candidates.push(new Candidate(id));
    return candidates;
  }

  allows({ level }: Place): boolean {
    const { access } = this.question;
    if (!access) return true;
    return getOrCreate(this.answers, level, () => access.permissions.every((id) => decide(access.identity, id, level)));
  }

  /** Whether a node that has an entry in this index is of the query's type. */
  tellsType(index: IndexDefinition): boolean {
    const { as } = this.question;
    return as !== undefined && index.of.implies(as);
  }

  /** For each candidate, its entries in a span of an index, and perhaps others of that index. */
  async entriesOf(candidates: readonly Candidate[], index: IndexDefinition, span: Span): Promise<(readonly Entry[])[]> {
    const { memory, noted } = this.holdings;
    const number = this.numberOf(index);
    const rows: Row[] = [];
    const ids: string[] = [];
    for (const { id, row } of candidates) {
      if (row) rows.push(row);
      else if (!noted?.has(id)) ids.push(id);
    }
    const inMemory = rows.length > 0 ? memory!.entriesOf(index, rows) : [];
    if (rows.length === candidates.length) return inMemory;

    const stored = new Map<string, Entry[]>();
    for (const entry of ids.length > 0 ? await selectEntries(this, number, ids, span) : []) {
      getOrCreate(stored, entry.node, () => []).push(entry);
    }
    const tellsType = this.tellsType(index);
    let next = 0;
    return candidates.map((candidate) => {
      if (candidate.row) return inMemory[next++]!;
      const entries = stored.get(candidate.id) ?? noted?.get(candidate.id)?.get(number) ?? NONE;
      if (tellsType && entries.length > 0) candidate.isOfType = true;
      return entries;
    });
  }
}
