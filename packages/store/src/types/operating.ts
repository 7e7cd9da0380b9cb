/** How far a long call has come. `store.import` counts bytes, and the others count records. */
export interface Progress {
  /** How many are done. */
  readonly done: number;
  /** How many there are. */
  readonly total: number;
}

/** What every call that works through a whole store takes. */
export interface ProgressOptions {
  /** Called after each batch, and awaited. If it throws, the call ends with that error. */
  onProgress?: ((progress: Progress) => unknown) | undefined;
  /** Ends the call, which rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** A `Writable` of `node:stream`. */
export interface ExportStream {
  /** Takes a piece of text. */
  write(text: string): boolean;
  /** Called after the last line. */
  end(): unknown;
}

/** What `store.export` takes. */
export interface ExportOptions extends ProgressOptions {
  /** The top of the subtree, as a path or as its names. The default is the root. */
  path?: string | readonly string[] | undefined;
}

/** What `store.export` has written. */
export interface ExportResult {
  /** How many nodes. */
  readonly nodes: number;
  /** How many rows of plugins' tables. */
  readonly rows: number;
}

/** What `store.import` takes. */
export interface ImportOptions extends ProgressOptions {
  /** The node that gets the export's top as its last child, as a path or as its names. */
  into: string | readonly string[];
  /** The top's name. The default is the one that it had. */
  name?: string | undefined;
  /** With `false`, the lists of permissions are left out. */
  acls?: boolean | undefined;
}

/** What `store.import` has added. */
export interface ImportResult {
  /** Where the top is. */
  readonly path: string;
  /** How many nodes. */
  readonly nodes: number;
  /** How many links led to no node of the export, and are empty. */
  readonly emptiedLinks: number;
  /** How many uuids were taken, and have been replaced. */
  readonly newUuids: number;
}

/** Something that records name by its id. */
export interface CensusEntry {
  /** The id that it is stored under. */
  readonly id: string;
  /** How many records have it, once or more. */
  readonly count: number;
  /** Whether this program has registered or defined it, and can read that version. */
  readonly isKnown: boolean;
}

/** One version of a type or of an annotation. */
export interface VersionedCensusEntry extends CensusEntry {
  /** As it is stored, from 1. */
  readonly version: number;
  /** Whether `store.migrate` would rewrite it. */
  readonly isOutdated: boolean;
}

/** What a store holds. Each list is in the order of ids and versions, and counts the trash and the history too. */
export interface Census {
  /** How many nodes have a row, in the tree or in the trash. */
  readonly nodes: number;
  /** How many earlier records the history has. */
  readonly revisions: number;
  /** How many records, or lists of permissions, are damaged and so not counted. `store.check` names them. */
  readonly damaged: number;
  /** The types of `registerNodeType`, also of what is inside a record. */
  readonly types: readonly VersionedCensusEntry[];
  /** The annotations of `defineAnnotation`. */
  readonly annotations: readonly VersionedCensusEntry[];
  /** The interfaces of `registerMarker`. */
  readonly markers: readonly CensusEntry[];
  /** The types of `registerValueType`. */
  readonly valueTypes: readonly CensusEntry[];
  /** The lists of permissions of `defineAcl`. */
  readonly acls: readonly CensusEntry[];
}

/** What `store.migrate` has done. */
export interface MigrateResult {
  /** How many records it has rewritten. */
  readonly migrated: number;
  /** How many are of an older version still, as they could not be read or written. `onError` has heard why. */
  readonly failed: number;
}

/** What `store.check` takes. */
export interface CheckOptions extends ProgressOptions {
  /** Also list the links whose target has gone. */
  links?: boolean | undefined;
  /** With `false`, it builds no node and needs no class. It then misses what only a class or an index can tell. */
  classes?: boolean | undefined;
}

/** What can be wrong with a store. */
export type FindingKind =
  'orphan' | 'cycle' | 'unreadable' | 'uuid' | 'acl' | 'index' | 'bad-value' | 'duplicate' | 'dead-link';

/** One thing that `store.check` has found. */
export interface Finding {
  /** What is wrong. */
  readonly kind: FindingKind;
  /** The id of the node. */
  readonly id: string;
  /** `undefined` if the root does not lead to it. */
  readonly path: string | undefined;
  /** What is wrong, and what to do. */
  readonly message: string;
}

/** The calls for whoever runs a store. Each works in constant memory, and hides nothing. */
export interface OperatingCalls {
  /** Writes one snapshot of a subtree as JSON Lines: to a file, or to a `Writable`, which it ends. */
  export(target: string | ExportStream, options?: ExportOptions): Promise<ExportResult>;
  /**
   * Adds an export from a file or a `Readable`, all or nothing, with new ids. It runs no handlers.
   * @throws ImportError, which names the line.
   */
  import(source: string | AsyncIterable<Uint8Array | string>, options: ImportOptions): Promise<ImportResult>;
  /** Counts the records of each type and version, and those with each annotation, marker and list. */
  census(options?: ProgressOptions): Promise<Census>;
  /** Writes every record of an older version in today's form, in batches, beside writers. It is no edit. */
  migrate(options?: ProgressOptions): Promise<MigrateResult>;
  /** Lists what is wrong in one snapshot, and changes nothing. */
  check(options?: CheckOptions): Promise<Finding[]>;
}
