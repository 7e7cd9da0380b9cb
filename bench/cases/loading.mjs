import { execFileSync } from 'node:child_process';

/** A module loads once in a process, so each operation starts one. */
function starting(code) {
  const start = () => execFileSync(process.execPath, ['-e', code], { cwd: new URL('../..', import.meta.url) });
  return async () => Object.assign(start, { batches: 10 });
}

export const title = 'starting Node and loading the package';
export const comparisons = [['adaptree/tree', ['zod'], 1]];

export const contenders = {
  'adaptree/tree': starting("require('adaptree/tree')"),
  zod: starting("require('zod')"),
  'Node alone': starting('0'),
};
