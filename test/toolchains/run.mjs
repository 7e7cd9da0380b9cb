// Uses the tarball with the tools that people have: npm run test:toolchains [-- NAME...]
// It needs Node 24, on the PATH or in NODE_24, and Chromium, on the PATH or in CHROMIUM. KEEP=1 keeps the projects.
import * as bundlers from './checks/bundlers.mjs';
import * as packageManagers from './checks/package-managers.mjs';
import * as runtimes from './checks/runtimes.mjs';
import * as types from './checks/types.mjs';
import { Missing } from './support.mjs';

const checks = { ...packageManagers, ...runtimes, ...types, ...bundlers };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(checks);
const unknown = chosen.find((name) => !Object.hasOwn(checks, name));
if (unknown) {
  console.error(`There is no toolchain "${unknown}". Choose from: ${Object.keys(checks).join(', ')}.`);
  process.exit(2);
}

const failed = [];
for (const name of chosen) {
  const start = Date.now();
  try {
    await checks[name]();
    console.log(`ok      ${name} (${Math.round((Date.now() - start) / 1000)} s)`);
  } catch (error) {
    failed.push(name);
    console.log(`FAILED  ${name}\n${error instanceof Missing ? error.message : error.stack}\n`);
  }
}
console.log(failed.length > 0 ? `Failed: ${failed.join(', ')}.` : `All ${chosen.length} passed.`);
process.exitCode = failed.length > 0 ? 1 : 0;
