import type { Inspector, StoredNode } from '@adaptree/store';
import { wholeNumber } from '../calling/arguments.js';
import type { Command } from '../calling/command.js';
import { signal } from '../terminal/ending.js';
import { jsonArray, print } from '../terminal/output.js';

type Listed = Pick<StoredNode, 'id' | 'name' | 'path' | 'type' | 'isSite'> & { readonly depth: number };

function listed({ id, name, path, type, isSite }: StoredNode, depth: number): Listed {
  return { path, name, depth, id, type, isSite };
}

async function* walk(inspector: Inspector, top: StoredNode, deepest: number): AsyncIterable<Listed> {
  yield listed(top, 0);
  const listings = deepest > 0 ? [inspector.children(top)[Symbol.asyncIterator]()] : [];
  while (listings.length > 0) {
    signal.throwIfAborted();
    const next = await listings.at(-1)!.next();
    if (next.done) {
      listings.pop();
      continue;
    }
    yield listed(next.value, listings.length);
    if (listings.length < deepest) listings.push(inspector.children(next.value)[Symbol.asyncIterator]());
  }
}

async function* linesOf(nodes: AsyncIterable<Listed>): AsyncIterable<string> {
  for await (const { path, name, depth, type = '(damaged)', isSite } of nodes) {
    // Without quotes, these would pass for another depth or another type.
    const shown = /^\s|\s$|\s\s|^"|^$/.test(name) ? JSON.stringify(name) : name;
    yield `${'  '.repeat(depth)}${depth === 0 ? path : shown}  ${type}${isSite ? '  site' : ''}`;
  }
}

export const ls: Command = {
  name: 'ls',
  operands: ['[PATH]'],
  flags: { depth: { value: 'N', help: 'Go no more than N levels down.' } },
  help: 'List a tree of names, with types, and which are sites.',
  async run({ operands: [path = '/'], flags, open }) {
    const deepest = wholeNumber(flags, 'depth') ?? Infinity;
    const store = await open();
    await store.inspect(async (inspector) => {
      const nodes = walk(inspector, (await inspector.along(path)).at(-1)!, deepest);
      await print(flags.has('json') ? jsonArray(nodes) : linesOf(nodes));
    });
  },
};
