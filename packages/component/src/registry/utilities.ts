import type { Class } from '@adaptree/interface';
import { isPromise } from '@adaptree/interface/internal';
import type { Components } from './components.js';
import { runInScope } from './current.js';
import { UtilityCycleError } from './errors.js';
import { invoker } from './factories.js';
import { noteHolder } from './holders.js';
import type { Key } from './keys.js';
import { label } from './labels.js';
import { Registration, type Source } from './registration.js';

/** The utility that a lookup has found, built if need be. */
export function utilityOf(source: Source | null, asker: Components): unknown {
  if (source === null) return undefined;
  return source.component ?? source.produce([], asker) ?? undefined;
}

/** A utility that was registered as a value. */
export class UtilityValue extends Registration {
  constructor(registry: Components, key: Key, utility: unknown) {
    super(registry, key, undefined);
    this.component = utility;
    noteHolder(this, utility);
  }

  produce(): unknown {
    return this.component;
  }

  repeatIn(registry: Components, translate: (utility: unknown) => unknown): Registration {
    return new UtilityValue(registry, this, translate(this.component));
  }
}

let buildCount = 0;

/** A utility that is built on first use. */
export class UtilityFactory extends Registration {
  /** Higher for a utility that was finished later, and so may use this one. */
  builtAt = 0;

  produce(): unknown {
    if (this.component !== undefined) return this.component;
    const forget = (): void => (this.component = undefined);
    this.component = buildUtility(this, this.registry, invoker(this.factory as Class), forget);
    const finish = (utility: unknown): void => {
      this.builtAt = ++buildCount;
      noteHolder(this, utility);
    };
    if (isPromise(this.component)) this.component.then(finish, () => {});
    else finish(this.component);
    return this.component;
  }

  repeatIn(registry: Components): Registration {
    return new UtilityFactory(registry, this, this.factory);
  }
}

const underConstruction: { registration: Registration; registry: Components }[] = [];

/**
 * Runs `build` with `registry` current, so that the utility never captures the one that happened to ask first.
 * A promise that is rejected is a failure too, and is then forgotten.
 */
export function buildUtility(
  registration: Registration,
  registry: Components,
  build: () => unknown,
  forget: () => void,
): unknown {
  const start = underConstruction.findIndex((each) => each.registration === registration && each.registry === registry);
  if (start >= 0) {
    const way = underConstruction.slice(start).map((each) => label(each.registration));
    throw new UtilityCycleError([...way, label(registration)]);
  }
  underConstruction.push({ registration, registry });
  try {
    const utility = runInScope({ registry }, build) ?? undefined;
    // Other thenables are left alone, as `then` may set them running.
    if (isPromise(utility)) utility.catch(forget);
    return utility;
  } finally {
    underConstruction.pop();
  }
}
