import { IPossibleSite, ISite } from '@adaptree/component';
import type { Class } from '@adaptree/interface';
import { IContained, ILocation, IRoot, ISublocations, ITraversable, Location } from '@adaptree/location';
import {
  AliaserChain,
  BaseNode,
  DictAliaser,
  INode,
  Node,
  NodeAttributes,
  OrderedNode,
  PrefixAliaser,
  SuffixAliaser,
} from '@adaptree/tree';
import { Document, DocumentFragment, DomNode, Element, Item, Observed, Observer, Text } from '@adaptree/tree/internal';
import { registerMarker, registerNodeType } from '../registry.js';

let isDone = false;

/** Registers our own classes and interfaces. These ids are in users' files, and can never change. */
export function registerKnownTypes(): void {
  if (isDone) return;
  isDone = true;
  const types: Record<string, Class<object>> = {
    Location,
    BaseNode,
    OrderedNode,
    Node,
    NodeAttributes,
    DictAliaser,
    PrefixAliaser,
    SuffixAliaser,
    AliaserChain,
    'observing.Observer': Observer,
    'observing.Observed': Observed,
    'observing.Item': Item,
    'dom.Node': DomNode,
    'dom.Text': Text,
    'dom.Document': Document,
    'dom.DocumentFragment': DocumentFragment,
  };
  for (const [name, Class] of Object.entries(types)) registerNodeType(`adaptree.${name}`, Class);
  registerNodeType('adaptree.dom.Element', Element, { create: () => new Element('element') });
  for (const marker of [IRoot, ISite, IPossibleSite, ILocation, IContained, ISublocations, ITraversable, INode]) {
    registerMarker(marker);
  }
}
