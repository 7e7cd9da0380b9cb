import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The recorded scenarios of a file, each after its number. */
export function casesOf(file) {
  const cases = JSON.parse(readFileSync(join(process.env.CASES ?? join(__dirname, 'cases'), file), 'utf8'));
  return cases.map((scenario, index) => [index, scenario]);
}
