// What annotations and attributes cost a transaction that passes their nodes, beside the same tree without them.
import { defineAnnotation } from 'adaptree/tree';
import { fill } from './content.mjs';

const ENTRIES = 1000;

const workflow = defineAnnotation('bench.workflow', () => ({ state: 'draft', version: 1 }));
const comments = defineAnnotation('bench.comments', () => []);

function annotate(node) {
  workflow.set(node, { state: 'published', version: 3 });
  node.attrs.set('lang', 'en');
}

function commentOnRoot(node) {
  if (node.parent) return;
  const entries = Array.from({ length: ENTRIES }, (_, index) => ({ by: `user-${index}`, text: 'Well said.' }));
  comments.set(node, entries);
}

/** `plain` is a filled tree of that size, and `newDatabase` gives an empty database, which the caller removes. */
export async function measureAnnotations({ plain, size, read, edit, newDatabase, timeInTurns }) {
  const trees = [];
  try {
    for (const decorate of [annotate, commentOnRoot]) trees.push(await fill(await newDatabase(), size, decorate));
    const [annotated, commented] = trees;
    const works = [
      ['read a path, with a small annotation and attrs on each node', read, annotated],
      ['edit one node, with the same', edit, annotated],
      [`read through an annotation of ${ENTRIES} entries`, read, commented],
    ];
    const lines = [];
    for (const [work, { run, batch }, tree] of works) {
      const [time, timeOfPlain] = await timeInTurns(batch, [() => run(tree), () => run(plain)]);
      lines.push({
        work,
        'store, µs': Math.round(time),
        'plain nodes, µs': Math.round(timeOfPlain),
        '× plain': Number((time / timeOfPlain).toFixed(2)),
      });
    }
    console.table(lines);
  } finally {
    for (const { store } of trees) await store.close();
  }
}
