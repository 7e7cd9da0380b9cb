import { describe } from '@adaptree/interface/internal';
import {
  attributesOf,
  baseNames,
  checkPlacement,
  DomNode,
  Element,
  forgetAncestry,
  Text,
} from '@adaptree/tree/internal';
import { expected } from '../errors.js';
import { asString } from '../format.js';
import { loadItems } from './items.js';
import { pairsIn, type ContentCodec, type Parts } from './codec.js';

function loadOwnContent(node: DomNode, parts: Parts): void {
  if (node instanceof Text) node.data = asString(parts.data, 'data');
  else if ('data' in parts) expected('data in a Text only');
  if (node instanceof Element) {
    node.attributes.clear();
    for (const [name, value] of pairsIn(parts, 'attributes')) node.setAttribute(name, value as string);
  } else if ('attributes' in parts) expected('attributes in an Element only');
}

export const domCodec: ContentCodec<DomNode> = {
  applies: (object) => object instanceof DomNode,
  parts: ['nodeName', 'data', 'attributes', 'items'],
  save: (node) => ({
    nodeName: node.nodeName,
    data: node instanceof Text ? node.data : undefined,
    attributes: [...(attributesOf.get(node) ?? [])],
    items: [...node],
  }),
  load(node, parts) {
    baseNames.set(node, asString(parts.nodeName, 'nodeName') || expected('a nodeName that is not empty'));
    loadOwnContent(node, parts);
    loadItems(node, parts, (child) => {
      checkPlacement(node, child);
      if ((child as DomNode).parentNode) expected('a DOM node to be in one parent only');
    }).forEach(forgetAncestry);
  },
  restore: loadOwnContent,
  check(node) {
    for (const [name, value] of attributesOf.get(node) ?? []) asString(value, `the attribute ${describe(name)}`);
  },
};
