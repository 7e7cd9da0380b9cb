import { onRefusal } from '../structure/change.js';
import { childLists, listParentsOf } from '../structure/child-list.js';

interface Ancestry {
  readonly level: number;
  readonly top: object;
  readonly era: number;
}

/** Remembered, so that reading the level of every node of a deep tree stays linear. */
const known = new WeakMap<object, Ancestry>();
/** A subtree that moves is not walked. A new era makes all that was remembered doubtful instead. */
let era = 0;

export function forgetAncestry(moved: object): void {
  if (childLists.get(moved)?.size) era++;
  else known.delete(moved);
  onRefusal(() => era++);
}

export function ancestryOf(node: object): Ancestry {
  const unknown: object[] = [];
  let above: Ancestry | undefined;
  for (let each: object | undefined = node; each; each = listParentsOf(each)[0]) {
    const remembered = known.get(each);
    if (remembered?.era === era) {
      above = remembered;
      break;
    }
    unknown.push(each);
  }
  for (const each of unknown.reverse()) {
    known.set(each, (above = { level: above ? above.level + 1 : 0, top: above?.top ?? each, era }));
  }
  return above!;
}
