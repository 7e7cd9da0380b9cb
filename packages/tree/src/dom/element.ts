import { checkObject, checkString } from '@adaptree/interface/internal';
import { addShownState } from '../structure/appearance.js';
import { Slot } from '../structure/slot.js';
import { kinds } from './kinds.js';
import { Node } from './node.js';

export const attributesOf = new Slot<Map<string, string>>('attributes');

/** A node with a tag and attributes. */
export class Element extends Node {
  constructor(
    nodeName: string,
    attributes: Iterable<readonly [string, string]> | Readonly<Record<string, string>> = [],
  ) {
    super(checkString(nodeName, 'The name of an element'));
    checkObject(attributes, 'The attributes of an element');
    for (const [name, value] of Symbol.iterator in attributes ? attributes : Object.entries(attributes)) {
      this.setAttribute(name, value);
    }
  }

  /** Its attributes, in the order in which they were first set. */
  get attributes(): Map<string, string> {
    return attributesOf.get(this) ?? attributesOf.set(this, new Map());
  }

  /** The value of an attribute, or `undefined`. */
  getAttribute(name: string): string | undefined {
    return attributesOf.get(this)?.get(name);
  }

  /** Whether it has an attribute. */
  hasAttribute(name: string): boolean {
    return this.getAttribute(name) !== undefined;
  }

  /** Sets an attribute, and returns this element. */
  setAttribute(name: string, value: string): this {
    this.attributes.set(checkString(name, 'The name of an attribute'), checkString(value, `The attribute ${name}`));
    return this;
  }

  /** Removes an attribute, and tells whether there was one. */
  removeAttribute(name: string): boolean {
    return this.attributes.delete(name);
  }
}
kinds.set(Element.prototype, 'element');
addShownState(Element.prototype, (element: Element) => {
  const attributes = attributesOf.get(element);
  return { attributes: attributes?.size ? Object.fromEntries(attributes) : undefined };
});
