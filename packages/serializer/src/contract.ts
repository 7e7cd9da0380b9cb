// The contract between a tree and its store. A store imports this file and the public API, and nothing else of
// `tree` and `serializer`. The tree knows what a node is made of; the store knows rows, ids and transactions.
//
// The root is a row, and so is every node that a row has adopted and lists. All else is in the record of some row.
// The operations stand in the order in which a transaction needs them. Those marked "user code" run constructors,
// setters, defaults, factories or migrations: the store makes the node's site current for them, and any may throw.

// What a store supplies.

/** One for each row. The tree asks it before every change to the row's node, and to the nodes in its record. */
export type { Owner } from '@adaptree/tree/internal';
/** The owner of a loaded row. It hears of children that come and go, and words the error for what is not loaded. */
export type { RowOwner } from '@adaptree/tree/internal';
/** Turns the target of a link into an id, and an id into its target. */
export type { Rows } from './rows/rows.js';

// Loading a row: read, install, give the sites their registries, `startTracking()`, and tell the parent.

/** 1. `outlineOf(text)` tells a record's type, its links and whether it is a site, and builds nothing. It never throws. */
export { outlineOf } from './rows/outline.js';

/**
 * 2. `readRecord(text, rows, id)` builds the node, with no name, no parent and no events. User code.
 * An annotation is built when it is first asked for, through `rows.inSiteOf`, and only then can that one fail.
 * A read-only copy is one that is never tracked, and whose owner refuses every change.
 * @throws DeserializationError, and nothing is changed.
 */
export { readRecord, type LoadedRecord } from './rows/loaded-record.js';

/** `recordProvides(text, spec)` tells a record's type without its node, and `registeredProviders(spec)` which can be. */
export { recordProvides, registeredProviders } from './rows/providers.js';

/**
 * 3. `install(owner, columns)` gives the node what its row keeps beside the record: its name, its parent and its lists of
 * permissions. It also gets its owner, and a storage that is loaded in part. The result is the uuids in the record.
 */
export { install } from '@adaptree/tree/internal';

/**
 * 4. `storedChildrenOf(node)` is that storage. The store tells it each row, count and miss that it finds, and asks it what
 * is still unknown. A parent lists a node from `noteRow` on.
 * @throws UuidClashError from `noteRow`, if a new node has taken one of the row's uuids.
 */
export { storedChildrenOf, type Entry, type StoredChildren } from '@adaptree/tree/internal';

// While the transaction runs.

/**
 * 5. `tryChange(operation)` runs calls of the tree, all or nothing. It gives their result, or the `Need` that stopped them:
 * load that, and try again. Events are sent before it returns. User code.
 * @throws what the operation throws, and nothing is changed; or what a handler throws, and the change stands.
 */
export { tryChange, type Need } from '@adaptree/tree/internal';

/** 6. `setOwner(node, owner)` is for a new node, as soon as it needs an id. */
export { setOwner } from '@adaptree/tree/internal';

/** 7. `watchDefaults(node)` is for `Owner.expectDefault`: an annotation that reading makes is then no change. */
export { watchDefaults } from './rows/row-rules.js';

/**
 * 8. `restoreRecord(node, former)` gives a node the fields, nodespaces and listed annotations of an earlier record.
 * User code.
 * @throws DeserializationError, and nothing is changed.
 */
export { restoreRecord } from './rows/restoring.js';

// Finding what a commit would write, from the root down. It may be done any number of times.

/**
 * 9. `entriesToStore(node)` gives the children in memory, once a new node's factories have made theirs. User code.
 * @throws TreeError if they could not be stored, or would not load as they are.
 */
export { entriesToStore, type ChildEntry } from '@adaptree/tree/internal';

/**
 * 10. `writeRecord(node, rows)` gives the record of a new node, as `changedRecord()` does for a loaded one. The same state
 * gives the same text. User code.
 * @throws SerializationError, also if the node holds another row's node other than through a link.
 */
export { writeRecord } from './rows/row-writer.js';

/** 11. `ownRecord(owner)` gives the nodes in a record that was just written their owner, and gives their uuids. */
export { ownRecord } from '@adaptree/tree/internal';

/** 12. `differences(before, after)` names the fields and annotations in which two records of one node differ. */
export { differences, type Differences } from './rows/differences.js';

// After an attempt that saved nothing.

/** 13. `disown(owners)` frees the new nodes of their owners and of the loaded nodes, for the next attempt to store. */
export { disown } from '@adaptree/tree/internal';

// What a store may read of the nodes in memory, at any time.

export {
  /** The lists of permissions that a node has now. */
  aclsOf,
  /** `get` without a `Fallback`. It alone is user code, and can lack something: call it in `tryChange`. */
  childOf,
  /** The children in memory, in order. */
  entriesOf,
  /** The node of a uuid, among those in memory. */
  findUuid,
  /** The id that a link was read with. */
  idInLink,
  /** Whether a node holds children by name. */
  isMapping,
  ownerOf,
  /** Counters that tell whether what is remembered of a node's place still holds. */
  placements,
  /** The parent that holds a node by name, with that name and, if it is listed, its key. */
  placeOf,
  type NodeAcl,
  type NodeAcls,
  type Place,
} from '@adaptree/tree/internal';

// Outside transactions: exporting, importing, counting and checking.

/**
 * `new RawRecord(text)` tells and changes what a record has, with none of its classes. `standingOf(usage)` says whether
 * this program knows a type, an annotation or a marker that it names.
 * @throws DeserializationError if the text is no record.
 */
export { RawRecord } from './rows/raw-record.js';
export { standingOf, type Usage } from './rows/usage.js';
