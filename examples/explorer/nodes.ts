import { FileSystemError, type Directory, type File } from 'adaptree/tree/fs';

export type Entry = Directory | File;

/** The result of `action`, or `undefined` if the disk refuses. */
export function ifReadable<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof FileSystemError) return undefined;
    throw error;
  }
}

/** A node and all below it, level by level. */
export function walk(top: Entry): Entry[] {
  const nodes = [top];
  for (const node of nodes) for (const child of ifReadable(() => [...node.values()]) ?? []) nodes.push(child);
  return nodes;
}
