import type { NodeAcls } from '@adaptree/serializer/contract';

/** About 15 lists of the greatest length, or 100,000 usual ones. */
const MOST_CHARACTERS = 16_000_000;

/**
 * The lists that were used last, with the indexes that questions have built for them, by the value of the column
 * `acls`. That value names the content, so nothing in here can go stale.
 */
export class AclCache {
  /** The one used longest ago comes first. */
  private readonly kept = new Map<string, { acls: NodeAcls; characters: number }>();
  private characters = 0;

  get(column: string): NodeAcls | undefined {
    const found = this.kept.get(column);
    if (!found) return undefined;
    this.kept.delete(column);
    this.kept.set(column, found);
    return found.acls;
  }

  set(column: string, acls: NodeAcls, characters: number): void {
    if (this.kept.has(column)) return;
    for (const [oldest, dropped] of this.kept) {
      if (this.characters + characters <= MOST_CHARACTERS) break;
      this.kept.delete(oldest);
      this.characters -= dropped.characters;
    }
    this.kept.set(column, { acls, characters });
    this.characters += characters;
  }
}
