/** What `store.prune` takes: an age in milliseconds for each part. One that is left out stays as it is. */
export interface PruneOptions {
  /** Remove the commits that are this old, and that every consumer has got. */
  log?: number | undefined;
  /** Purge what went into the trash this long ago. */
  trash?: number | undefined;
  /** Remove the revisions that were replaced this long ago. */
  history?: number | undefined;
}

/** What `store.prune` has removed. */
export interface PruneResult {
  /** How many commits. */
  readonly log: number;
  /** How many tops of the trash. */
  readonly trash: number;
  /** How many revisions. */
  readonly history: number;
  /** The consumers that have yet to get a commit which is old enough, the one furthest behind first. */
  readonly heldBy: readonly string[];
}
