import type { Entry } from '../model/entries.js';
import type { PermissionRef } from '../model/permissions.js';

/** An entry, and where it stands. */
export interface PlacedEntry {
  /** The entry itself. */
  readonly entry: Entry;
  /** The id of its list, whose plugin need not be loaded. */
  readonly list: string;
  /** The node that holds the list. */
  readonly node: object;
}

/** One permission that had to be granted at one node. */
export interface ExplanationStep {
  /** The permission. */
  readonly permission: PermissionRef;
  /** Where it had to be granted. */
  readonly node: object;
  /** The entry that asks for it, or `undefined` for the permission of the question. */
  readonly requiredBy: PlacedEntry | undefined;
  /** Whether it is granted. */
  readonly granted: boolean;
  /** The entry that says so, or `undefined` if none fits. */
  readonly decidedBy: PlacedEntry | undefined;
  /** The entries on the way there, which did not fit or were overruled. The nearest come first. */
  readonly passed: readonly PlacedEntry[];
}

/** Why a caller may, or may not. It prints as text, and shows the lists: mind who reads it. */
export interface PermissionExplanation {
  /** What `may` answers. */
  readonly allowed: boolean;
  /**
   * The entry that granted the permission, refused it, or required another that is lacking.
   * `undefined` if no entry fits, and for `system`.
   */
  readonly decidedBy: PlacedEntry | undefined;
  /** The permission of the question, then those that it requires, up to one that is not granted. */
  readonly steps: readonly ExplanationStep[];
  /** The text. */
  toString(): string;
}
