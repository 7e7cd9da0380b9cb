import type { Components } from '@adaptree/component';
import type { Class } from '@adaptree/interface';
import { injectFromBase, unmanaged } from 'inversify';
import { onBehalfOf } from './asking.js';
import type { Connection } from './connection.js';
import { injectionsOf } from './services.js';

/** A class for the container to build in place of `Class`. It has the same injections, and adds the adapted objects. */
function builderFor(Class: Class, positions: readonly number[], objects: () => readonly unknown[]): Class {
  const Adapter = Class as unknown as new (...args: unknown[]) => object;
  class Builder extends Adapter {
    // @ts-expect-error it gives another object, so that an adapter's class is the user's own
    constructor(...args: unknown[]) {
      positions.forEach((position, index) => (args[position] = objects()[index]));
      return new Adapter(...args);
    }
  }
  Object.defineProperty(Builder, 'name', { value: Class.name });
  for (const position of positions) {
    // inversify refuses a base class that leaves a parameter undescribed.
    if (!injectionsOf(Class).constructorArguments[position]) unmanaged()(Class, undefined, position);
    unmanaged()(Builder, undefined, position);
  }
  injectFromBase({ extendConstructorArguments: true, extendProperties: true })(Builder);
  return Builder;
}

/** Makes adapters of a class, each with the services of the asked registry's site. The adapted objects go to `positions`. */
export function adapterMaker(
  owner: Connection,
  Class: Class,
  positions: readonly number[],
): (asked: Components, adapted: readonly unknown[]) => unknown {
  let objects: readonly unknown[] = [];
  const Builder = builderFor(Class, positions, () => objects);
  return (asked, adapted) => {
    // A service that is built on the way may adapt something else with this same class.
    const outer = objects;
    objects = adapted;
    try {
      return onBehalfOf(asked, () => owner.answering(asked).resolver.build(Class, Builder));
    } finally {
      objects = outer;
    }
  };
}
