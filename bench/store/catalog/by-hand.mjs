// Two ways to a page by hand, on the store's tables. Each runs in a transaction, and fetches and parses its records.
// "Up" reads an index, and asks of each row whether it lies inside and is allowed, remembering the answers for folders.
// "Down" lists the subtree, and sorts. Both know no more of permissions than a list that names one group.
import { createRequire, isBuiltin } from 'node:module';

const require = createRequire(import.meta.url);
const LARGEST_BATCH = 4096;

function sqlite({ url }) {
  const db = new (isBuiltin('node:sqlite') ? require('node:sqlite').DatabaseSync : require('better-sqlite3'))(url);
  const statements = new Map();
  const prepared = (sql) => statements.get(sql) ?? statements.set(sql, db.prepare(sql)).get(sql);
  return {
    begin: () => prepared('BEGIN').run(),
    commit: () => prepared('COMMIT').run(),
    all: (sql, ...params) => prepared(sql).all(...params),
    byIds: (columns, ids) =>
      prepared(`SELECT ${columns} FROM adaptree_nodes WHERE id IN (SELECT value FROM json_each(?))`).all(
        JSON.stringify(ids),
      ),
    join: (columns, table, alias, on) => `CROSS JOIN ${table} ${alias} ON ${on}`,
    close: () => db.close(),
  };
}

async function postgres({ url, options }) {
  const client = new (require('pg').Client)(url);
  await client.connect();
  await client.query(`SET search_path = ${options.schema}; SET jit = off`);
  const statements = new Map();
  async function all(sql, ...values) {
    let count = 0;
    if (!statements.has(sql))
      statements.set(sql, { name: `s${statements.size}`, text: sql.replaceAll('?', () => `$${++count}`) });
    return (await client.query({ ...statements.get(sql), values })).rows;
  }
  return {
    begin: () => client.query('BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY'),
    commit: () => client.query('COMMIT'),
    all,
    byIds: (columns, ids) => all(`SELECT ${columns} FROM adaptree_nodes WHERE id = ANY (?)`, ids),
    // It keeps the planner to an index for each row.
    join: (columns, table, alias, on) =>
      `CROSS JOIN LATERAL (SELECT ${columns} FROM ${table} ${alias} WHERE ${on} OFFSET 0) ${alias}`,
    close: () => client.end(),
  };
}

/** Each way takes `{ path, group }`, and for words `{ low, high }` too. It gives the ids of the page. */
export async function byHand(engine, db, limit) {
  const sql = await { sqlite, postgres }[engine](db);
  const { indexes } = JSON.parse((await sql.all('SELECT settings FROM adaptree_store'))[0].settings);
  const [changed, words] = ['bench.changed', 'bench.words'].map((id) => indexes.find((each) => each.id === id).number);
  const withNode = sql.join('parent, acls', 'adaptree_nodes', 'n', 'n.id = e.node');
  const children = sql.join('id', 'adaptree_nodes', 'child', 'child.parent = below.id');
  const below = `WITH RECURSIVE below AS (SELECT id FROM adaptree_nodes WHERE id = ?
    UNION ALL SELECT child.id FROM below ${children})`;
  const entries = (more) => sql.join('value, weight', 'adaptree_index_entries', 'e', `e.node = below.id AND ${more}`);
  const score = 'max(2 * weight + CASE WHEN value = ? THEN 1 ELSE 0 END)';

  const way = (findIds) => async (question) => {
    await sql.begin();
    let top = '0-root';
    for (const name of question.path) {
      [{ id: top }] = await sql.all('SELECT id FROM adaptree_nodes WHERE parent = ? AND name = ?', top, name);
    }
    const ids = await findIds(top, question);
    if (ids) for (const { record } of await sql.byIds('record', ids)) JSON.parse(record);
    await sql.commit();
    return ids;
  };

  /** Gives a filter for rows that have a parent and lists. */
  function reach(top, group) {
    const folders = new Map();
    const isStart = ({ id, acls }) => (group ? acls?.includes(`"${group}"`) === true : id === top);
    const isReached = (row) =>
      isStart(row) || (row.parent !== null && (folders.get(row.parent).answer ??= isReached(folders.get(row.parent))));
    return async (rows) => {
      for (let level = rows; level.length > 0;) {
        const unknown = new Set(level.map(({ parent }) => parent).filter((id) => id !== null && !folders.has(id)));
        level = unknown.size > 0 ? await sql.byIds('id, parent, acls', [...unknown]) : [];
        for (const row of level) folders.set(row.id, row);
      }
      return rows.filter(isReached);
    };
  }

  async function sortedUp(top, { group, giveUpAt = Infinity }) {
    const [found, inReach] = [[], reach(top, group)];
    // With a bare `LIMIT ?`, SQLite would prepare the statement anew for each run.
    const next = `SELECT e.node AS id, e.value, parent, acls FROM (SELECT node, value FROM adaptree_index_entries
      WHERE idx = ${changed} AND value < ? ORDER BY value DESC LIMIT CAST(? AS BIGINT)) e ${withNode}`;
    for (let size = limit, before = 'g'; found.length < limit; size = Math.min(2 * size, LARGEST_BATCH)) {
      if (performance.now() > giveUpAt) return undefined;
      const rows = await sql.all(next, before, size);
      found.push(...(await inReach(rows)));
      if (rows.length < size) break;
      before = rows.at(-1).value;
    }
    return found.slice(0, limit).map(({ id }) => id);
  }

  async function sortedDown(top, { group }) {
    const named =
      group && (await sql.all('SELECT node FROM adaptree_principals WHERE principal = ?', `group:${group}`));
    const text = `${below} SELECT id FROM below ${entries(`e.idx = ${changed}`)} ORDER BY value DESC, id LIMIT ${limit}`;
    return (await sql.all(text, named ? named[0].node : top)).map(({ id }) => id);
  }

  async function wordsUp(top, { low, high, giveUpAt = Infinity }) {
    const [scores, inReach] = [new Map(), reach(top)];
    const next = `SELECT e.node AS id, value, weight, parent, acls FROM (SELECT node, value, weight FROM adaptree_index_entries
      WHERE idx = ${words} AND (value, node) > (?, ?) AND value < ? ORDER BY value, node LIMIT ${LARGEST_BATCH}) e ${withNode}`;
    for (let last = { value: low, id: '' }; last;) {
      if (performance.now() > giveUpAt) return undefined;
      const rows = await sql.all(next, last.value, last.id, high);
      for (const { id, value, weight } of await inReach(rows)) {
        scores.set(id, Math.max(scores.get(id) ?? 0, 2 * weight + Number(value === low)));
      }
      last = rows[LARGEST_BATCH - 1];
    }
    const inOrder = [...scores].sort(([a, ofA], [b, ofB]) => ofB - ofA || (a < b ? -1 : 1));
    return inOrder.slice(0, limit).map(([id]) => id);
  }

  async function wordsDown(top, { low, high }) {
    const matches = entries(`e.idx = ${words} AND e.value >= ? AND e.value < ?`);
    const text = `${below} SELECT id FROM below ${matches} GROUP BY id ORDER BY ${score} DESC, id LIMIT ${limit}`;
    return (await sql.all(text, top, low, high, low)).map(({ id }) => id);
  }

  return {
    sorted: { up: way(sortedUp), down: way(sortedDown) },
    words: { up: way(wordsUp), down: way(wordsDown) },
    close: sql.close,
  };
}
