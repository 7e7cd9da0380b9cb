import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const made: string[] = [];
afterAll(() => made.forEach((path) => rmSync(path, { recursive: true, force: true })));

/** A new empty directory, which is removed after the file's tests. */
export function temporaryDirectory(parent = tmpdir()): string {
  made.push(realpathSync(mkdtempSync(join(parent, 'adaptree-'))));
  return made.at(-1)!;
}

/** What a function throws, or `undefined`. */
export function thrownBy(fn: () => unknown): (Error & Record<string, unknown>) | undefined {
  try {
    fn();
  } catch (error) {
    return error as Error & Record<string, unknown>;
  }
  return undefined;
}

/** Compares by identity, which is quick and prints little where the items are nodes of a tree. */
export function expectSame(actual: Iterable<unknown>, expected: readonly unknown[]): void {
  const items = [...actual];
  if (items.length === expected.length && items.every((item, index) => item === expected[index])) return;
  const numbers = (list: readonly unknown[]) => list.map((item) => [...expected, ...items].indexOf(item));
  expect(numbers(items)).toEqual(numbers(expected));
}

/** Stores new nodes of the parent's class under these names, and gives them. */
export function grow<T extends { set(key: string, child: T): unknown }>(parent: T, ...names: string[]): T[] {
  return names.map((name) => {
    const child = new (parent.constructor as new () => T)();
    parent.set(name, child);
    return child;
  });
}
