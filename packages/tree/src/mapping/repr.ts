import { describe } from '@adaptree/interface/internal';
import { UnsupportedOperationError } from '../errors.js';
import { INode } from './interfaces.js';
import type { AnyNode } from './types.js';

/** The indentation grows with the square of the depth, and engines cannot hold much longer strings. */
const MOST_CHARACTERS = 250_000_000;

/** Line breaks in a name must not look like further nodes. */
function oneLine(text: string): string {
  return text.replaceAll('\n', '\\n').replaceAll('\r', '\\r');
}

export function treeRepr(top: AnyNode): string {
  const lines: [level: number, text: string][] = [];
  const way: { node: unknown; entries: Iterator<[string, unknown]> }[] = [];
  const onTheWay = new Set<unknown>();
  let length = 0;
  const visit = (key: string, child: unknown): void => {
    const isNode = INode.providedBy(child);
    const text = oneLine(isNode ? child.nodeRepr : `${key}: ${describe(child)}`);
    lines.push([way.length, text]);
    length += 2 * way.length + text.length + 1;
    if (length > MOST_CHARACTERS) {
      throw new UnsupportedOperationError(`The tree is too large to print: over 250,000,000 characters.`, top);
    }
    // A node that does not adopt can list its own ancestor.
    if (!isNode || onTheWay.has(child)) return;
    onTheWay.add(child);
    way.push({ node: child, entries: child.entries() });
  };
  visit('', top);
  while (way.length > 0) {
    const step = way.at(-1)!.entries.next();
    if (step.done) onTheWay.delete(way.pop()!.node);
    else visit(...step.value);
  }
  return lines.map(([level, text]) => `${'  '.repeat(level)}${text}\n`).join('');
}
