export const trashAt = (store, path, options) =>
  store.transaction(async (tx) => {
    const node = await tx.traverse(path);
    await tx.trash(node);
    return tx.idOf(node);
  }, options);

export const removeAt = (store, path) => store.transaction(async (tx) => tx.remove(await tx.traverse(path)));

export const moveAt = (store, path, target) =>
  store.transaction(async (tx) => tx.moveTo(await tx.traverse(path), await tx.traverse(target)));

/** The options `within` and `into` of these helpers are paths. */
async function withNodes(tx, given) {
  const options = { ...given };
  for (const key of ['within', 'into']) if (key in options) options[key] = await tx.unrestricted.traverse(options[key]);
  return options;
}

/** Gives the path that the node has then. */
export const untrash = (store, id, given = {}, options = {}) =>
  store.transaction(async (tx) => (await tx.untrash(id, await withNodes(tx, given)))?.path.join('/'), options);

export const purge = (store, id, given = {}, options = {}) =>
  store.transaction(async (tx) => tx.purge(id, await withNodes(tx, given)), options);

export const pathsIn = async (tx, given = {}) =>
  (await tx.trashed(await withNodes(tx, given))).items.map(({ path }) => path);

export const pathsInTrash = (store, given, options = {}) => store.read((tx) => pathsIn(tx, given), options);

export const countRows = async (db, table) => (await db.sql(`SELECT count(*) AS n FROM ${table}`))[0].n;

/** Throws unless the root leads to every row, by children and by the trash, and each entry is that of a top. */
export async function expectSoundTrash(db) {
  const [counts] = await db.sql(`WITH RECURSIVE edges AS (
      SELECT id, parent FROM adaptree_nodes UNION ALL SELECT node, parent FROM adaptree_trash
    ), reached AS (
      SELECT id FROM adaptree_nodes WHERE id = '0-root'
      UNION SELECT edges.id FROM reached JOIN edges ON edges.parent = reached.id)
    SELECT (SELECT count(*) FROM adaptree_nodes) - (SELECT count(*) FROM reached) AS unreached,
      (SELECT count(*) FROM adaptree_trash WHERE node NOT IN (SELECT id FROM adaptree_nodes WHERE parent IS NULL)) AS entries,
      (SELECT count(*) FROM adaptree_uuids WHERE node NOT IN (SELECT id FROM adaptree_nodes)) AS uuids`);
  expect(counts).toEqual({ unreached: 0, entries: 0, uuids: 0 });
}
