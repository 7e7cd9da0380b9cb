// Measures the built package beside its peers, and prints ratios: npm run bench [-- CASE...]
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const ROUNDS = Number(process.env.ROUNDS ?? 5);

// A case exports its `title`, its `contenders`, and its `comparisons`. A comparison is
// [contender, peers, the most time that it should take as a multiple of the fastest of those peers].
const cases = readdirSync(new URL('cases', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));

function measure(caseName, contender) {
  const script = fileURLToPath(new URL('measure.mjs', import.meta.url));
  const output = execFileSync(process.execPath, [script, caseName, contender], { encoding: 'utf8' });
  // A peer may print something of its own first.
  return Number(output.trim().split('\n').at(-1));
}

const format = (ns) => (ns < 1e5 ? `${ns.toFixed(1)} ns` : `${(ns / 1e6).toFixed(2)} ms`);

const chosen = process.argv.length > 2 ? process.argv.slice(2) : cases;
const unknown = chosen.find((name) => !cases.includes(name));
if (unknown) {
  console.error(`There is no case "${unknown}". Choose from: ${cases.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}; best of ${ROUNDS} processes each`);
for (const caseName of chosen) {
  const { title, comparisons, contenders } = await import(`./cases/${caseName}.mjs`);
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, Infinity]));
  // Contenders take turns, so that a busy spell of the machine hits them all.
  for (let round = 0; round < ROUNDS; round++) {
    for (const name in times) times[name] = Math.min(times[name], measure(caseName, name));
  }

  console.log(`\n${title}`);
  for (const name in times) console.log(`  ${name.padEnd(20)}${format(times[name]).padStart(12)}`);
  for (const [name, peers, most] of comparisons) {
    const [peer] = peers.toSorted((a, b) => times[a] - times[b]);
    const ratio = times[name] / times[peer];
    const verdict = most ? ` (goal: at most ${most.toFixed(2)}, ${ratio <= most ? 'met' : 'MISSED'})` : '';
    console.log(`  ${name} takes ${ratio.toFixed(2)} times as long as ${peer}${verdict}`);
  }
}
