import * as fs from 'node:fs';
import { readInChunks, safePath, statOf, statOrThrow } from '../disk.js';
import { File, unsaved } from '../file.js';
import { origins, sourceOf, type Origin } from '../origin.js';
import { permissionsOf } from '../permissions.js';
import { remainders } from './remainders.js';
import { modeOf, reproduce, setDirectoryAttributes, writeContent, type Attributes } from '../writing.js';

/** A directory that we make stays open to its owner, or nothing could be saved in it. */
const OWNER_BITS = 0o700;
const SETGID = 0o2000;

/** A file keeps its own owner and mode. A new one takes those of the file that it replaces, and a copy its original's mode. */
function attributesFor(file: File, entry: Origin | undefined, replaced: Origin | undefined): Attributes {
  const carried = remainders.get(file);
  const own = entry ? statOf(entry.path) : carried?.stats;
  const times = carried && carried.content === unsaved.get(file) ? carried.stats : undefined;
  if (own?.isFile() || times) return { mode: modeOf(own!), owner: own, times };
  const predecessor = replaced && statOf(replaced.path);
  if (!predecessor?.isFile()) return { mode: permissionsOf(file) };
  return { mode: permissionsOf(file) ?? modeOf(predecessor), owner: predecessor };
}

function createDirectory(node: object, path: string): void {
  const carried = remainders.get(node);
  const mode = permissionsOf(node);
  fs.mkdirSync(safePath(path), mode === undefined ? 0o777 : OWNER_BITS);
  if (carried) {
    reproduce(carried.unlisted, path);
    setDirectoryAttributes(path, { mode: modeOf(carried.stats) | OWNER_BITS, owner: carried.stats });
  } else if (mode !== undefined) {
    const inherited = modeOf(statOrThrow(path)) & SETGID;
    setDirectoryAttributes(path, { mode: mode | OWNER_BITS | inherited });
  }
}

/** Makes an entry for a node: a file with its content, or a directory without its children. */
export function create(node: object, path: string, entry: Origin | undefined, replaced: Origin | undefined): void {
  if (!(node instanceof File)) return createDirectory(node, path);
  const bytes = unsaved.get(node);
  const chunks = bytes ? [bytes] : readInChunks(sourceOf(origins.get(node)!), node.kind);
  writeContent(path, node.kind, chunks, attributesFor(node, entry, replaced));
}
