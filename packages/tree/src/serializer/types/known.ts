import { IPossibleSite, ISite } from '@adaptree/component';
import type { Class } from '@adaptree/interface';
import { IContained, ILocation, IRoot, ISublocations, ITraversable, Location } from '@adaptree/location';
import { AliaserChain, DictAliaser, PrefixAliaser, SuffixAliaser } from '../../behaviors/aliasers.js';
import { NodeAttributes } from '../../behaviors/attributes.js';
import { Element } from '../../dom/element.js';
import * as dom from '../../dom/index.js';
import { INode } from '../../mapping/interfaces.js';
import { BaseNode, Node, OrderedNode } from '../../nodes.js';
import { Item } from '../../observing/item.js';
import { Observed } from '../../observing/observed.js';
import { Observer } from '../../observing/observer.js';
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
    'dom.Node': dom.Node,
    'dom.Text': dom.Text,
    'dom.Document': dom.Document,
    'dom.DocumentFragment': dom.DocumentFragment,
  };
  for (const [name, Class] of Object.entries(types)) registerNodeType(`adaptree.${name}`, Class);
  registerNodeType('adaptree.dom.Element', Element, { create: () => new Element('element') });
  for (const marker of [IRoot, ISite, IPossibleSite, ILocation, IContained, ISublocations, ITraversable, INode]) {
    registerMarker(marker);
  }
}
