import { badArgument, isObject, unwrap } from '@adaptree/interface/internal';
import { refuseCycle } from '../structure/kinship.js';
import { isOfKind, kindOf } from './kinds.js';

/** The nodes that contents stand for. They are read before anything moves, as they may be a node's live children. */
export function nodesIn<Node extends Iterable<Node> & object>(
  contents: Iterable<Node | string>,
  parent: Node | null,
  createText: (data: string) => Node,
): Node[] {
  if (!isObject(contents) || !(Symbol.iterator in contents)) throw badArgument('The nodes', 'an iterable', contents);
  return [...contents].flatMap((content) => {
    if (typeof content === 'string') return [createText(content)];
    if (kindOf(content) === undefined) throw badArgument('A child', 'a DOM node or a string', content);
    const node = unwrap(content);
    if (!isOfKind(node, 'fragment')) return [node];
    if (parent) refuseCycle(parent, node);
    return [...node];
  });
}
