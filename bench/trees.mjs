// How the trees scale: each job runs with 10,000 and with 100,000 nodes, and may cost at most 20 times as much.
// Usage: node bench/trees.mjs [part of a job's name]
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { copy } from 'adaptree/copy';
import { registerLocationAdapters } from 'adaptree/location';
import { deserialize, Node, serialize } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';
import { Item } from 'adaptree/tree/observing';

const SIZES = [10_000, 100_000];
const LIMIT = 20;
const ROUNDS = 3;
/** A busy spell of the machine can spoil every round of one size. Growth that is real shows in each attempt. */
const ATTEMPTS = 3;

/** The same operations in each style. Only names are unique; DOM siblings all share theirs. */
const styles = {
  Node: {
    create: (name) => new Node(name),
    append: (parent, child) => parent.set(child.name, child),
    insert: (parent, index, child) => parent.insertBefore(child, parent.at(index)),
    move: (parent, child, other) => parent.moveBefore(child, other),
    remove: (parent, child) => parent.delete(child.name),
    indexOf: (parent, child) => parent.indexOf(child),
    read: (node) => node.name,
  },
  Item: {
    create: (name) => new Item({ name }),
    append: (parent, child) => parent.addItems(child),
    insert: (parent, position, child) => parent.addItems(child, { position }),
    move: (parent, child, before) => parent.moveItems([child], { before }),
    remove: (parent, child) => parent.popItems(child),
    indexOf: (parent, child) => parent.indexOf(child),
    read: (node) => node.__name__,
  },
  Element: {
    create: () => new Element('p'),
    append: (parent, child) => parent.appendChild(child),
    insert: (parent, index, child) => parent.insertBefore(index, child),
    move: (parent, child, other) => other.prependBefore(child),
    remove: (parent, child) => parent.deleteAt(child.nodeIndex),
    indexOf: (parent, child) => child.nodeIndex,
    read: (node) => node.nodeLevel,
  },
};

/** Visits every position below `size` once, all over the range. */
const scattered = (step, size) => (step * 7919) % size;

function wide(style, size) {
  const top = style.create('top');
  for (let index = 0; index < size; index++) style.append(top, style.create(`n${index}`));
  return top;
}

function deep(style, size) {
  const top = style.create('top');
  for (let level = 0, last = top; level < size; level++) {
    const child = style.create('n');
    style.append(last, child);
    last = child;
  }
  return top;
}

/** Each job prepares what it needs, and gives the work to be timed, which returns what is to be weighed. */
const jobs = {
  'wide: build': (style, size) => () => wide(style, size),
  'wide: prepends': (style, size) => () => {
    const top = wide(style, 1);
    for (let index = 0; index < size; index++) style.insert(top, 0, style.create(`p${index}`));
    return top;
  },
  'wide: inserts and index reads': (style, size) => () => {
    const top = wide(style, 1);
    for (let index = 0; index < size; index++) {
      const [child, position] = [style.create(`p${index}`), scattered(index, size) % (index + 1)];
      style.insert(top, position, child);
      if (style.indexOf(top, child) !== position || top.at(position) !== child) throw new Error('A wrong position.');
    }
    return top;
  },
  'wide: moves': (style, size) => {
    const top = wide(style, size);
    const children = [...top.sublocations()];
    return () => {
      children.forEach((child, index) => style.move(top, child, children[scattered(index + 1, size)]));
      return top;
    };
  },
  'wide: removals': (style, size) => {
    const top = wide(style, size);
    const children = [...top.sublocations()];
    return () => {
      for (let index = 0; index < size; index++) style.remove(top, children[scattered(index, size)]);
      return children;
    };
  },
  'deep: build downwards': (style, size) => () => deep(style, size),
  'deep: build upwards': (style, size) => () => {
    let top = style.create('n');
    for (let level = 0; level < size; level++) {
      const below = top;
      top = style.create('n');
      style.append(top, below);
    }
    return top;
  },
  'deep: walk': (style, size) => {
    const top = deep(style, size);
    return () => {
      const read = [];
      for (let node = top; node; [node] = node.sublocations()) read.push(style.read(node));
      if (read.length !== size + 1) throw new Error('The walk ended early.');
      return top;
    };
  },
};
for (const [shape, build] of Object.entries({ wide, deep })) {
  const on = (work) => (style, size) => {
    const top = build(style, size);
    return () => [top, work(top)];
  };
  jobs[`${shape}: copy`] = on(copy);
  jobs[`${shape}: serialize and read back`] = on((top) => deserialize(serialize(top)));
}

function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** Processor time, which other programs on the machine disturb less than they do the clock. */
function now() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * Small trees are measured ten in a row and kept, so that both sizes fill the heap alike and bear the same fixed
 * costs. Measured alone, a small tree looks slower than it is, which flatters the ratio.
 */
function measure(job, style, size) {
  const count = SIZES[1] / size;
  const before = heapUsed();
  const works = Array.from({ length: count }, () => job(style, size));
  heapUsed();
  const start = now();
  const kept = works.map((work) => work());
  const time = now() - start;
  return { time: time / count, memory: (heapUsed() - before) / kept.length };
}

function measureBothSizes(job, style) {
  registerLocationAdapters();
  job(style, SIZES[0])();
  const rounds = Array.from({ length: ROUNDS }, () => SIZES.map((size) => measure(job, style, size)));
  return SIZES.map((_, index) => ({
    time: Math.min(...rounds.map((round) => round[index].time)),
    memory: Math.max(...rounds.map((round) => round[index].memory)),
  }));
}

function measureInOwnProcess(row) {
  const args = ['--expose-gc', fileURLToPath(import.meta.url), '--measure', ...row];
  const run = () => JSON.parse(execFileSync(process.execPath, args));
  const [small, large] = run();
  for (let attempt = 1; attempt < ATTEMPTS && large.time / small.time > LIMIT; attempt++) {
    const [smallAgain, largeAgain] = run();
    small.time = Math.min(small.time, smallAgain.time);
    large.time = Math.min(large.time, largeAgain.time);
  }
  return [small, large];
}

function report(filter) {
  console.log('| job | style | ms, 10,000 | ms, 100,000 | time ratio | MB, 100,000 | memory ratio |');
  console.log('|---|---|--:|--:|--:|--:|--:|');
  const rows = Object.keys(jobs)
    .sort()
    .flatMap((job) => Object.keys(styles).map((style) => [job, style]))
    .filter((row) => row.join(' ').includes(filter));
  if (rows.length === 0) throw new Error(`No job matches "${filter}".`);
  for (const row of rows) {
    const [small, large] = measureInOwnProcess(row);
    const [time, memory] = [large.time / small.time, large.memory / small.memory];
    const figures = [small.time, large.time, time, large.memory / 1e6, memory].map((each) => each.toFixed(1));
    console.log(`| ${[...row, ...figures].join(' | ')} |`);
    if (!(time <= LIMIT && memory <= LIMIT)) {
      console.error(`${row.join(', ')}: more than ${LIMIT} times the cost.`);
      process.exitCode = 1;
    }
  }
}

const [first = '', job, style] = process.argv.slice(2);
if (first === '--measure') console.log(JSON.stringify(measureBothSizes(jobs[job], styles[style])));
else report(first);
