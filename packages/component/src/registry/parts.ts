// The keys of a registry's parts. They are symbols, so that no member of a user's subclass can clash with one.

/** Its own registrations. */
export const tables: unique symbol = Symbol('adaptree.tables');
/** Its bases, and the order in which they are asked. */
export const lineage: unique symbol = Symbol('adaptree.lineage');
/** What it answers, from its own tables and those of its bases. */
export const lookup: unique symbol = Symbol('adaptree.lookup');
/** The method through which every change to it runs. */
export const edit: unique symbol = Symbol('adaptree.edit');
/** The method that sends the event about such a change. */
export const announce: unique symbol = Symbol('adaptree.announce');
/** The method that removes a registration which is disposed of, and tells of that. */
export const discard: unique symbol = Symbol('adaptree.discard');
/** Set on the one registry that is current outside any scope. */
export const isGlobal: unique symbol = Symbol('adaptree.isGlobal');
