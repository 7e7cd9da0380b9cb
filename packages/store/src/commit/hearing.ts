// Which handlers hear the changes of one round, and in which site.
import { audienceOf, type Audience, type BoundHandler } from '@adaptree/component/internal';
import { getOrCreate } from '@adaptree/interface/internal';
import type { Loader } from '../nodes/loader.js';
import type { Row } from '../nodes/row.js';
import type { Site } from '../nodes/scopes.js';
import type { Change } from '../types.js';
import type { ChangeSet } from './change-set.js';
import { CHANGE_ABOVE, OWN_CHANGE } from './on-commit.js';

/** One handler's hearing of one change. */
export interface Call {
  readonly handler: BoundHandler;
  readonly change: Change;
}

function isAmong(handlers: readonly BoundHandler[], { registration }: BoundHandler): boolean {
  return handlers.some((each) => each.registration === registration);
}

/** A handler that is in both lists runs as the second has it. */
function union(first: BoundHandler[], second: BoundHandler[]): BoundHandler[] {
  return first.length === 0 ? second : [...first.filter((handler) => !isAmong(second, handler)), ...second];
}

export class Hearing {
  private readonly audiences = new Map<object | undefined, Audience>();
  /** The changes of the rows that have moved or gone along with a top, where a handler wants them. */
  private readonly carried = new Map<Row, { top: Row; change: Change }>();

  constructor(private readonly changeSet: ChangeSet) {}

  /** Loads the subtrees that some handler asks for, and gives all calls of the round, parents first. */
  async calls(loader: Loader): Promise<Call[]> {
    const { changeSet } = this;
    const tops = [...changeSet.changes].filter(([row, { kind }]) => {
      const hasSubtree = kind !== 'added' && kind !== 'edited';
      return hasSubtree && this.audiencesOf(row).some((audience) => audience.hasHandlersOf(CHANGE_ABOVE));
    });
    if (tops.length > 0) {
      // A node may have been taken out of a removed one, and so is no longer below it in memory.
      const rows = tops.flatMap(([top]) => [top, ...Array.from(changeSet.below(top), ([row]) => row)]);
      const nodes = rows.map(({ node }) => node);
      await loader.below(nodes, Infinity);
    }
    for (const [top] of tops) for (const [row, change] of changeSet.below(top)) this.carried.set(row, { top, change });
    return this.rowsInOrder().flatMap((row) => this.callsFor(row));
  }

  private rowsInOrder(): Row[] {
    const { changes, before, after } = this.changeSet;
    if (this.carried.size === 0) return [...changes.keys()];
    const depthOf = (row: Row): number => {
      const standing = after.listed.get(row);
      if (standing) return standing.depth;
      const top = this.carried.get(row)?.top ?? row;
      const belowTop = before.listed.get(row)!.depth - before.listed.get(top)!.depth;
      // Just ahead of the rows that are at its depth now.
      return (after.listed.get(before.placeOf(top)!.parent)?.depth ?? 0) + belowTop + 0.5;
    };
    const rows = Array.from(new Set([...changes.keys(), ...this.carried.keys()]), (row) => ({
      row,
      depth: depthOf(row),
    }));
    return rows.sort((a, b) => a.depth - b.depth).map(({ row }) => row);
  }

  /** A node that was edited inside a subtree that moved is one change to each handler. */
  private callsFor(row: Row): Call[] {
    const change = this.changeSet.changes.get(row);
    const carried = this.carried.get(row);
    const ofSubtrees = carried ? this.handlersBelow(carried.top, row) : [];
    const calls = ofSubtrees.map((handler) => ({ handler, change: carried!.change }));
    if (!change) return calls;
    const own = this.handlersOf(row, this.audiencesOf(row), OWN_CHANGE).filter((each) => !isAmong(ofSubtrees, each));
    return [...own.map((handler) => ({ handler, change })), ...calls];
  }

  /** Those that hear the top, each in the site of this row if that is its own or one below. */
  private handlersBelow(top: Row, row: Row): readonly BoundHandler[] {
    const ofTop = this.handlersOf(row, this.audiencesOf(top), CHANGE_ABOVE);
    const inItsSite = this.audienceIn(this.siteOf(row)).handlersOf(row.node, CHANGE_ABOVE);
    return ofTop.map((handler) => inItsSite.find((each) => each.registration === handler.registration) ?? handler);
  }

  private handlersOf({ node }: Row, audiences: readonly Audience[], topic: object): readonly BoundHandler[] {
    return audiences.map((audience) => audience.handlersOf(node, topic)).reduce(union);
  }

  /** Of the place that a row has left, if any, and then of its own site. */
  private audiencesOf(row: Row): Audience[] {
    const { before, changes } = this.changeSet;
    const own = this.audienceIn(this.siteOf(row));
    const { kind } = changes.get(row)!;
    if ((kind !== 'moved' && kind !== 'trashed') || !before.isInTree(row)) return [own];
    const left = this.audienceIn(before.listed.get(before.placeOf(row)!.parent)!.site);
    return left === own ? [own] : [left, own];
  }

  private siteOf(row: Row): Site | undefined {
    const { before, after } = this.changeSet;
    return (after.listed.get(row) ?? before.listed.get(row)!).site;
  }

  private audienceIn(site: Site | undefined): Audience {
    const { scopes } = this.changeSet.after.tree;
    const find = (): Audience => scopes.run(undefined, () => audienceOf(site?.subject));
    return getOrCreate(this.audiences, site?.subject, find);
  }
}
