/** The program was called in a wrong way, and exits with 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
  readonly code = 'ERR_USAGE';
}

/** The store's advice is for a program. This is the same for someone at a shell. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/ To make one, pass the option `root`\./, ''],
  [/open it with \{ upgrade: true \}/, 'run `adaptree upgrade`'],
  [/Open it with \{ log: true \}/, 'A program switches it on with the option `log`'],
  [/call store\.commits\(\) without `after`/, 'leave --after out'],
  [/^store\.commits\(\)/, '`adaptree log`'],
  [/^store\.(\w+)\(\)/, '`adaptree $1`'],
  [/List them in the option `tables`/, 'Pass --app with a module whose option `tables` lists them'],
  [/pass ignoreOtherTables: true/, 'pass --ignore-other-tables'],
  [/The options `schema` and `pool` need/, '--schema needs'],
];

/** One line, without a stack. */
export function sentenceOf(error: unknown): string {
  const message = error instanceof Error ? error.message || error.name : String(error);
  // Node adds the files that led to a module which it cannot find.
  let sentence = message.replace(/\nRequire stack:[^]*/, '').replace(/\s*\n\s*/g, ' ');
  for (const [forPrograms, forPeople] of ADVICE) sentence = sentence.replace(forPrograms, forPeople);
  return sentence;
}
