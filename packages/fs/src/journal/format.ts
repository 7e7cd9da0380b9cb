import { createHash } from 'node:crypto';
import { dirname, sep } from 'node:path';
import { read, statOrThrow } from '../disk.js';
import { childPath, problemWith } from '../names.js';
import type { Step } from './steps.js';

/*
 * A journal is lines of JSON, each after a checksum: first its `homes`, then a line for each temporary name that is
 * `staged`, and last the `steps` with the `trash`. A zero byte follows for each step that was begun.
 */

/** Renaming a `journal` to `done` makes its save final. A `twin`, as the file is named, lets it act in another directory. */
export type Stage = 'journal' | 'done' | 'twin';

export interface JournalName {
  readonly id: string;
  readonly owner: string;
  readonly stage: Stage;
}

export interface Contents {
  /** The directories that the save changes. The journal is in the first, and a twin in each of the others. */
  homes: readonly string[];
  staged: string[];
  steps: readonly Step[];
  trash: readonly string[];
}

const NAME = /^\.adaptree-([\da-f]{16})-([\da-f]{8}-[1-9]\d*-\d+)\.(journal|done|twin)$/;
const PATH_KEYS = new Set(['from', 'to', 'path']);

export function journalPath(directory: string, { id, owner, stage }: JournalName): string {
  return childPath(directory, `.adaptree-${id}-${owner}.${stage}`);
}

export function journalsAmong(names: Iterable<string>): JournalName[] {
  const journals: JournalName[] = [];
  for (const name of names) {
    const [, id, owner, stage] = NAME.exec(name) ?? [];
    if (id && owner) journals.push({ id, owner, stage: stage as Stage });
  }
  return journals;
}

/** Goes into each checksum, so that a journal which was copied, unpacked or brought from elsewhere is not obeyed. */
export function sealOf(path: string): string {
  return `${statOrThrow(dirname(path)).ino} ${statOrThrow(path).ino}`;
}

function checksumOf(seal: string, json: string): string {
  return createHash('sha256').update(`${seal} ${json}`).digest('hex');
}

/** A path is written as the index of its home and the names below that, so that none can be spelled outside. */
function shorten(path: string, homes: readonly string[]): unknown {
  const index = homes.findIndex((home) => path.startsWith(childPath(home, '')));
  return [index, ...path.slice(childPath(homes[index]!, '').length).split(sep)];
}

function expand([index, ...names]: [number, ...string[]], homes: readonly string[]): string {
  const home = Number.isInteger(index) ? homes[index] : undefined;
  if (home === undefined || names.length === 0 || names.some(problemWith)) throw new Error('A path leads outside.');
  return names.reduce(childPath, home);
}

export function lineFor(part: Partial<Contents>, homes: readonly string[], seal: string): Buffer {
  const asRecords = (paths?: readonly string[]): object[] | undefined => paths?.map((path) => ({ path }));
  const record = { ...part, staged: asRecords(part.staged), trash: asRecords(part.trash) };
  const json = JSON.stringify(record, (key, value) => (PATH_KEYS.has(key) ? shorten(value, homes) : value));
  return Buffer.from(`${checksumOf(seal, json)} ${json}\n`);
}

export interface Reading extends Contents {
  /** The length of the lines, in bytes. */
  readonly length: number;
  readonly begun: number;
}

/** Reads a journal, and throws if it is damaged or foreign. A last line that was cut off was never acted on. */
export function readJournal(path: string): Reading {
  const bytes = Buffer.from(read(path, 'file'));
  const seal = sealOf(path);
  const length = bytes.lastIndexOf('\n') + 1;
  const contents: Contents = { homes: [], staged: [], steps: [], trash: [] };
  for (const line of bytes.toString('utf8', 0, length).split('\n').slice(0, -1)) {
    const json = line.slice(line.indexOf(' ') + 1);
    if (line !== `${checksumOf(seal, json)} ${json}`) throw new Error('A checksum is wrong.');
    const part = JSON.parse(json, (key, value) => (PATH_KEYS.has(key) ? expand(value, contents.homes) : value));
    // Its own directory may have been renamed since.
    if (part.homes) contents.homes = path.endsWith('.twin') ? part.homes : [dirname(path), ...part.homes.slice(1)];
    if (part.steps) contents.steps = part.steps;
    for (const { path: staged } of part.staged ?? []) contents.staged.push(staged);
    if (part.trash) contents.trash = part.trash.map((each: { path: string }) => each.path);
  }
  const marks = contents.steps.length > 0 ? bytes.subarray(length) : [];
  if (marks.length > contents.steps.length || marks.some((byte) => byte !== 0)) throw new Error('The end is damaged.');
  if (length === 0 && bytes.length > 0) throw new Error('It has no first line.');
  return { ...contents, length, begun: marks.length };
}
