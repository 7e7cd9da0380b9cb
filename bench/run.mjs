// Measures the built package beside its peers, and prints ratios: npm run bench [-- CASE...]
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { median, takeTurns } from './turns.mjs';

const ROUNDS = Number(process.env.ROUNDS ?? 5);

// A case exports its `title`, its `contenders`, and its `comparisons`. A comparison is
// [contender, peers, the most time that it should take as a multiple of the fastest of those peers].
const cases = readdirSync(new URL('cases', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''));

const format = (ns) => (ns < 1e5 ? `${ns.toFixed(1)} ns` : `${(ns / 1e6).toFixed(2)} ms`);
const formatRatio = (ratio) => (ratio < 0.1 ? ratio.toPrecision(2) : ratio.toFixed(2));

const chosen = process.argv.length > 2 ? process.argv.slice(2) : cases;
const unknown = chosen.find((name) => !cases.includes(name));
if (unknown) {
  console.error(`There is no case "${unknown}". Choose from: ${cases.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}; medians of ${ROUNDS} rounds`);
for (const caseName of chosen) {
  const { title, comparisons, contenders } = await import(`./cases/${caseName}.mjs`);
  const names = Object.keys(contenders);
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await takeTurns(caseName, names));
  const times = Object.fromEntries(names.map((name) => [name, median(rounds.map((round) => round[name]))]));

  console.log(`\n${title}`);
  for (const name in times) console.log(`  ${name.padEnd(20)}${format(times[name]).padStart(12)}`);
  for (const [name, peers, most] of comparisons) {
    const [peer] = peers.toSorted((a, b) => times[a] - times[b]);
    const ratios = rounds.map((round) => round[name] / round[peer]);
    const ratio = median(ratios);
    const range = `${formatRatio(Math.min(...ratios))} to ${formatRatio(Math.max(...ratios))}`;
    const verdict = most ? ` (goal: at most ${most.toFixed(2)}, ${ratio <= most ? 'met' : 'MISSED'})` : '';
    console.log(`  ${name} takes ${formatRatio(ratio)} times as long as ${peer}, from ${range}${verdict}`);
  }
}
