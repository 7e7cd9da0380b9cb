// `tx.latestCommits({ within })`: what the log has of one subtree, as far as the caller may know.
import type { LocationLike } from '@adaptree/location';
import { entryIn, selectCommitsBefore, type CommitRow } from '../tables/commits.js';
import type { NodeRow } from '../tables/format.js';
import type { CommitEntry, FeedChange, FeedCommit, LoggedChange, RecentCommit } from '../types.js';
import type { Session } from './session.js';
import { copyAt, storedRowsAt, withFailingNode } from './trash/copies.js';
import { FormerPlaces, pathOf, type FormerPlace } from './trash/former-places.js';

const MOST_SCANNED = 256;

export function recentCommit(row: CommitRow): RecentCommit {
  return { number: row.number ?? undefined, cursor: `c${row.ticket}`, ...entryIn(row) };
}

/** It serves one call. */
export class Feed {
  private readonly places: FormerPlaces;
  private readonly path: string;
  private readonly copies = new Map<string, LocationLike>();

  constructor(
    private readonly session: Session,
    within: LocationLike,
  ) {
    this.places = new FormerPlaces(session, session.tree.idOf(within));
    this.path = pathOf(session.tree, within);
  }

  async pageBefore(ticket: number, limit: number): Promise<FeedCommit[]> {
    const page: FeedCommit[] = [];
    let before = ticket;
    for (let wanted = limit; page.length < limit; wanted *= 2) {
      const most = Math.min(wanted, MOST_SCANNED);
      const rows = await selectCommitsBefore(this.session, before, most);
      const commits = rows.map(recentCommit);
      const shown = await this.places.shownNodes(commits.flatMap(({ changes }) => changes.map(({ id }) => id)));
      for (const commit of commits) {
        const changes = await this.changesOf(commit, shown);
        if (changes.length > 0) page.push({ ...commit, messages: [], changes });
        if (page.length === limit) break;
      }
      if (rows.length < most) break;
      before = rows.at(-1)!.ticket;
    }
    return page;
  }

  private async changesOf(commit: CommitEntry, shown: Map<string, FormerPlace>): Promise<FeedChange[]> {
    const logged = commit.changes.filter(({ id }) => shown.has(id));
    const toCopy = logged
      .map(({ id }) => shown.get(id)!)
      .filter(({ id, isInTrash }) => isInTrash && !this.copies.has(id));
    const rows = await storedRowsAt(this.session, toCopy);
    const changes: FeedChange[] = [];
    for (const each of logged) {
      const place = shown.get(each.id)!;
      const change = { ...this.withoutOuterPaths(each), isInTrash: place.isInTrash };
      try {
        const node = await this.nodeAt(place, rows.get(each.id));
        // Nothing is loaded below a site that cannot be read.
        if (node) changes.push({ ...change, node });
      } catch (error) {
        changes.push(withFailingNode(change, error));
      }
    }
    return changes;
  }

  private withoutOuterPaths(change: LoggedChange): LoggedChange {
    const ifInside = (path: string | undefined): string | undefined =>
      path === this.path || path?.startsWith(`${this.path}/`) ? path : undefined;
    return { ...change, path: ifInside(change.path), previousPath: ifInside(change.previousPath) };
  }

  private async nodeAt(place: FormerPlace, stored: NodeRow | undefined): Promise<LocationLike | undefined> {
    const { session, copies } = this;
    if (place.isInTrash) {
      if (!copies.has(place.id)) copies.set(place.id, await copyAt(session, place, stored));
      return copies.get(place.id);
    }
    await session.loader.id(place.id, () => true);
    const node = session.tree.nodeOf(place.id);
    return node && session.look()(node) ? (node as LocationLike) : undefined;
  }
}
