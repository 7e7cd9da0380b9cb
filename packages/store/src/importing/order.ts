import { describe } from '@adaptree/interface/internal';
import { MOST_CHILDREN, type NodeLine } from '../exports/format.js';
import { GAP } from '../tables/format.js';
import { damaged } from './parsing.js';

/** Below zero, as all later positions at the end are above that. */
export function positionFor(index: number): number {
  return (index - MOST_CHILDREN) * GAP;
}

interface Ancestor {
  readonly id: string;
  readonly newId: string;
  readonly valueIndexes: ReadonlySet<number> | undefined;
  readonly valueKeys: ReadonlySet<string> | undefined;
  nextIndex: number;
}

/** Holds the lines to their order, depth first, which leaves no room for an orphan, a cycle or a missing sibling. */
export class Order {
  private readonly way: Ancestor[] = [];

  /** Gives the new id of the parent, or `undefined` for the top. */
  admit(line: NodeLine, number: number, newId: string, keys: readonly string[]): string | undefined {
    const { way } = this;
    const isTop = way.length === 0;
    while (way.length > 0 && way.at(-1)!.id !== line.parent) way.pop();
    const parent = way.at(-1);
    if (parent) {
      while (parent.valueIndexes?.has(parent.nextIndex)) parent.nextIndex++;
      if (line.index !== parent.nextIndex++) throw damaged(number, 'a node before it is missing, or is there twice');
      if (parent.valueKeys?.has(line.name)) throw damaged(number, `its parent has a value ${describe(line.name)} too`);
    } else if (!isTop || line.parent !== null) {
      throw damaged(number, 'the line of its parent does not come before it');
    }
    const valueIndexes = line.valueIndexes && new Set(line.valueIndexes);
    way.push({
      id: line.id,
      newId,
      valueIndexes,
      valueKeys: keys.length > 0 ? new Set(keys) : undefined,
      nextIndex: 0,
    });
    return parent?.newId;
  }
}
