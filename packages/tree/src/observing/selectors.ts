import { checkString, describe } from '@adaptree/interface/internal';
import { checkInteger, fromStart } from '../structure/positions.js';
import { namesakesIn } from './namesakes.js';
import { Selector, type AnySelector, type Observed, type Observer } from './observer.js';
import { checkSelector, describeSelector } from './selecting.js';

/** The i-th child of a name, from 0, in the order in which they came by it. A negative index counts from the last. */
export class NameIndex extends Selector {
  constructor(
    private readonly name: string,
    private readonly index: number,
  ) {
    super();
    checkString(name, 'NameIndex: the name');
    checkInteger(index, 'NameIndex: the index');
  }

  select(parent: Observer): Observed[] {
    const namesakes = namesakesIn<Observed>(parent, this.name);
    const child = namesakes?.keyAt(fromStart(this.index, namesakes.size));
    return child ? [child] : [];
  }

  override toString(): string {
    return `NameIndex(${describe(this.name)}, ${this.index})`;
  }
}

/** The children that themselves have a child that a selector finds. */
export class HasChild extends Selector {
  constructor(private readonly selector: AnySelector) {
    super();
    checkSelector(selector);
  }

  select(parent: Observer): Observed[] {
    return [...parent].filter((child) => (child as unknown as Partial<Observer>).hasItem?.(this.selector));
  }

  override toString(): string {
    return `HasChild(${describeSelector(this.selector)})`;
  }
}
