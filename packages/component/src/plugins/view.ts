import type { Components } from '../registry/components.js';
import { edit } from '../registry/parts.js';

const CHANGING_METHOD = /^(?:register|unregister|wrap)[A-Z]/;

/** The registry, with every change that is made through it run inside `around`. */
export function viewOf(registry: Components, around: <T>(change: () => T) => T): Components {
  // Methods run on the registry itself, as a subclass may have #private members.
  return new Proxy(registry, {
    get(_, key) {
      const member: unknown = Reflect.get(registry, key);
      if (typeof member !== 'function' || key === 'constructor') return member;
      const changes = key === edit || (typeof key === 'string' && CHANGING_METHOD.test(key));
      return changes ? (...args: unknown[]) => around(() => member.apply(registry, args)) : member.bind(registry);
    },
    set: (_, key, value) => around(() => Reflect.set(registry, key, value)),
  });
}
