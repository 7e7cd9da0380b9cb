// Where the tops of the trash were: below their former parents, wherever those are now, and be it in the trash too.
import { escapeName } from '@adaptree/location/internal';
import { decide, type Level } from '@adaptree/security/internal';
import { aclsOf, placeOf, type NodeAcls } from '@adaptree/serializer/contract';
import type { LoadedTree } from '../../nodes/loaded-tree.js';
import { rowOf, type Row } from '../../nodes/row.js';
import { levelBelow } from '../../permissions/levels.js';
import { ROOT_ID } from '../../tables/keys.js';
import { inFormerPlaces, selectParents, type TrashEntry } from '../../tables/trash.js';
import type { Session } from '../session.js';

/** One row on the way up. */
interface Step {
  /** `undefined` for the root, and for a node that is going for good. */
  readonly parent: string | undefined;
  /** What paths called it, if it is a top of the trash. */
  readonly nameOfTop: string | undefined;
  readonly acls: NodeAcls;
}

export interface FormerPlace {
  readonly id: string;
  readonly parent: FormerPlace | undefined;
  readonly nameOfTop: string | undefined;
  readonly isInTrash: boolean;
  readonly isWithin: boolean;
  readonly level: Level | undefined;
}

/** It builds no node, and remembers what it has found, so it serves one call. */
export class FormerPlaces {
  private readonly steps = new Map<string, Step | undefined>();
  /** `null` for a row that leads to no root. */
  private readonly places = new Map<string, FormerPlace | null>();

  constructor(
    private readonly session: Session,
    private readonly withinId: string | undefined,
    /** What the caller must be allowed besides `view`. */
    private readonly permission?: string,
  ) {}

  /** The one test of what a caller finds in the trash. Gives the entries that pass it, with their places. */
  async shown(entries: readonly TrashEntry[]): Promise<Map<TrashEntry, FormerPlace>> {
    await this.fetch(entries.map(({ node }) => node));
    const shown = new Map<TrashEntry, FormerPlace>();
    for (const entry of entries) {
      const place = this.placeOf(entry.node);
      if (place?.parent?.isWithin && this.isAllowedAt(place)) shown.set(entry, place);
    }
    return shown;
  }

  /** The same test for any nodes, in the tree or in the trash. Gives the places of those that pass it, by their ids. */
  async shownNodes(ids: readonly string[]): Promise<Map<string, FormerPlace>> {
    await this.fetch(ids);
    const shown = new Map<string, FormerPlace>();
    for (const id of new Set(ids)) {
      const place = this.placeOf(id);
      if (place?.isWithin && this.isAllowedAt(place)) shown.set(id, place);
    }
    return shown;
  }

  private isAllowedAt({ level }: FormerPlace): boolean {
    const { permission } = this;
    const { viewer } = this.session;
    if (!viewer) return true;
    return viewer.mayViewAt(level) && (permission === undefined || decide(viewer.identity, permission, level));
  }

  /** Takes a level at a time. */
  private async fetch(ids: readonly string[]): Promise<void> {
    const { steps, session } = this;
    for (let level = ids; level.length > 0;) {
      const wanted = [...new Set(level)].filter((id) => !steps.has(id));
      for (const id of wanted) {
        const row = session.tree.rows.get(id);
        steps.set(id, row && this.stepInMemory(row));
      }
      await this.fetchStored(wanted.filter((id) => !steps.get(id)));
      level = wanted.flatMap((id) => steps.get(id)?.parent ?? []);
    }
  }

  private stepInMemory(row: Row): Step {
    const { tree } = this.session;
    const acls = aclsOf(row.node);
    const top = tree.trash?.get(row);
    if (top) return { parent: top.entry.parent, nameOfTop: top.entry.name, acls };
    const place = placeOf(row.node);
    const parent = place?.key === undefined ? undefined : (rowOf(place.parent) ?? tree.claim(place.parent));
    return { parent: parent?.id, nameOfTop: undefined, acls };
  }

  private async fetchStored(ids: readonly string[]): Promise<void> {
    const { session } = this;
    const rows = await inFormerPlaces(session, await selectParents(session, ids));
    await session.loader.acls.fetch(rows);
    for (const row of rows) {
      const acls = session.loader.acls.of(row);
      this.steps.set(row.id, { parent: row.parent ?? undefined, nameOfTop: row.trashEntry?.name, acls });
    }
  }

  private placeOf(id: string): FormerPlace | null {
    const { steps, places } = this;
    // A set, as the way may be a cycle.
    const way = new Set<string>();
    let next: string | undefined = id;
    for (; next !== undefined && !places.has(next) && !way.has(next); next = steps.get(next)?.parent) way.add(next);
    let place = (next !== undefined && places.get(next)) || null;
    for (const each of [...way].reverse()) {
      const step = steps.get(each);
      place = step && (place || each === ROOT_ID) ? this.placeBelow(place ?? undefined, each, step) : null;
      places.set(each, place);
    }
    return place;
  }

  private placeBelow(parent: FormerPlace | undefined, id: string, { nameOfTop, acls }: Step): FormerPlace {
    return {
      id,
      parent,
      nameOfTop,
      isInTrash: nameOfTop !== undefined || parent?.isInTrash === true,
      isWithin: id === this.withinId || parent?.isWithin === true,
      level: levelBelow(parent?.level, acls, id),
    };
  }
}

/** The root's is empty. Below a top of the trash, it is the path that the node had when that top went. */
export function pathOf(tree: LoadedTree, node: object): string {
  let path = '';
  let top = node;
  for (let place = placeOf(top); place; place = placeOf(top)) {
    path = `/${escapeName(place.name)}${path}`;
    top = place.parent;
  }
  return (tree.trash?.get(rowOf(top))?.entry.path ?? '') + path;
}

/** Loads the nearest of the former ancestors that is in the tree and passes a test. The root must pass it. */
export async function loadFormerAncestor(
  { loader, tree }: Session,
  place: FormerPlace,
  isWanted: (id: string) => boolean = () => true,
): Promise<Row> {
  for (let above = place.parent!; ; above = above.parent!) {
    if (above.isInTrash || !isWanted(above.id)) continue;
    await loader.unscreened.id(above.id, () => true);
    // Nothing is loaded below a site that cannot be read.
    const row = tree.rows.get(above.id);
    if (row) return row;
  }
}
