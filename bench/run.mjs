// Measures the built package beside its peers, and prints ratios: npm run bench [-- CASE...]
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const ROUNDS = Number(process.env.ROUNDS ?? 5);

/** Each goal is [contender, peers, the most time that it may take as a multiple of the fastest of those peers]. */
const cases = {
  utility: ['getUtility(I)', ['adaptree', ['inversify', 'inversify 8', 'awilix', 'tsyringe'], 1 / 1.5]],
  adapt: ['I(x), building a class adapter', ['adaptree', ['inversify', 'inversify 8'], 1.2]],
  'provided-by': ['I.providedBy(x), inherited interface', ['adaptree', ['component-registry'], 1 / 5]],
  clone: [
    'clone of a located tree of 10,000',
    ['adaptree', ['structuredClone'], 1],
    ['adaptree', ['rfdc', 'fast-copy'], 1.25],
  ],
  schema: ['standardSchema on a valid record', ['adaptree', ['zod'], 1 / 5], ['adaptree', ['arktype']]],
  'registry-size': ['a lookup among 10 and 100,000 registrations', ['100,000', ['10'], 1.25]],
  registering: ['registering adapters, with lookups in between', ['100,000', ['10,000'], 20]],
  'in-site': ['I(x) inside withSite', ['site 1 deep', ['no site']], ['site 5 deep', ['no site']]],
  proxy: ['a read through a proxy', ['LocationProxy', ['bare Proxy']]],
};

function measure(caseName, contender) {
  const script = fileURLToPath(new URL('measure.mjs', import.meta.url));
  const output = execFileSync(process.execPath, [script, caseName, contender], { encoding: 'utf8' });
  // A peer may print something of its own first.
  return Number(output.trim().split('\n').at(-1));
}

const format = (ns) => (ns < 1e5 ? `${ns.toFixed(1)} ns` : `${(ns / 1e6).toFixed(2)} ms`);

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(cases);
const unknown = chosen.find((name) => !Object.hasOwn(cases, name));
if (unknown) {
  console.error(`There is no case "${unknown}". Choose from: ${Object.keys(cases).join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}; best of ${ROUNDS} processes each`);
for (const caseName of chosen) {
  const [title, ...goals] = cases[caseName];
  const { contenders } = await import(`./cases/${caseName}.mjs`);
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, Infinity]));
  // Contenders take turns, so that a busy spell of the machine hits them all.
  for (let round = 0; round < ROUNDS; round++) {
    for (const name in times) times[name] = Math.min(times[name], measure(caseName, name));
  }

  console.log(`\n${title}`);
  for (const name in times) console.log(`  ${name.padEnd(20)}${format(times[name]).padStart(12)}`);
  for (const [name, peers, most] of goals) {
    const [peer] = peers.toSorted((a, b) => times[a] - times[b]);
    const ratio = times[name] / times[peer];
    const verdict = most ? ` (goal: at most ${most.toFixed(2)}, ${ratio <= most ? 'met' : 'MISSED'})` : '';
    console.log(`  ${name} takes ${ratio.toFixed(2)} times as long as ${peer}${verdict}`);
  }
}
