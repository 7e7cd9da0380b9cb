import { InvalidArgumentError } from '@adaptree/interface';
import { describe, realLocation } from '@adaptree/interface/internal';

/** Refuses a `Location` that is seen through a `Proxy` which is no `LocationProxy`. */
export function refuseForeignProxy(location: unknown, argument: string): void {
  if (realLocation(location) === location) return;
  throw new InvalidArgumentError(
    `${argument} is a Proxy around ${describe(realLocation(location))}, such as Vue's reactive() makes. ` +
      'Use the node itself, as toRaw() gives it, or keep it unwrapped with markRaw() or shallowRef().',
  );
}
