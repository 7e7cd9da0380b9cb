import { PATIENCE } from './site-host.js';
import type { Snapshots } from './snapshots.js';

/** The rows that are known to have changed or gone, for as long as a snapshot may say otherwise. */
export class OutdatedRows {
  /** By id, the time of the snapshot that showed the change. */
  private readonly changedAt = new Map<string, number>();
  /** By id, the oldest first. Ids are never used again, so whichever snapshot shows one of these is older. */
  private readonly removed = new Map<string, { readonly time: number; readonly keptUntil: number }>();

  constructor(private readonly snapshots: Snapshots) {}

  /** Whether a snapshot that shows the row is behind what is known of it. */
  has(id: string, seenAt: number): boolean {
    return this.removed.has(id) || (this.changedAt.get(id) ?? 0) > seenAt;
  }

  noteChanged(id: string, time: number): void {
    if (time <= (this.changedAt.get(id) ?? 0)) return;
    this.changedAt.set(id, time);
    this.snapshots.afterOlderThan(time, () => {
      if (this.changedAt.get(id) === time) this.changedAt.delete(id);
    });
  }

  /** It is kept for a while even if no snapshot is open, as an older one may be on its way from the server. */
  noteRemoved(id: string): void {
    const now = performance.now();
    for (const [earlier, { time, keptUntil }] of this.removed) {
      if (keptUntil > now || this.snapshots.hasOlderThan(time)) break;
      this.removed.delete(earlier);
    }
    this.removed.set(id, { time: this.snapshots.now, keptUntil: now + PATIENCE });
  }
}
