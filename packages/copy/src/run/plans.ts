import { Components } from '@adaptree/component';
import { hasOwnDeclaration, specOf, type Spec } from '@adaptree/interface/internal';
import { getOrCreate, isStamped } from '@adaptree/interface/internal';
import { policyFor, type Policy } from '../hooks/policy.js';
import { kindOf, type Kind } from '../kinds/kinds.js';
import { inheritedSettles, type Settle } from '../kinds/open-getters.js';

/** All that is decided once for objects of one prototype and one declaration. */
export interface Plan {
  readonly prototype: object | null;
  readonly kind: Kind;
  readonly policy: Policy;
  readonly settles: readonly Settle[];
  readonly isRegistry: boolean;
  /** Whether the class is one of ours, whose instances may be found behind a proxy. */
  readonly mayHaveSelfReference: boolean;
  /** Whether the objects provide interfaces by themselves, or are a `LocationProxy`. */
  readonly isDeclared: boolean;
  /** By position, the keys of an earlier object that its prototype was found not to have. The next has mostly the same. */
  readonly freeKeys: PropertyKey[];
}

/** The plans of one run. They do not outlast it, as hooks may be registered in between. */
export class Plans {
  private readonly byPrototype = new Map<object | null, Plan>();
  private readonly byDeclaration = new Map<Spec, Map<object | null, Plan>>();

  constructor(private readonly alwaysBounded: Spec | undefined) {}

  for(object: object): Plan {
    const prototype: object | null = Object.getPrototypeOf(object);
    const isDeclared = hasOwnDeclaration(object);
    const plans = isDeclared ? getOrCreate(this.byDeclaration, specOf(object), () => new Map()) : this.byPrototype;
    const known = plans.get(prototype);
    if (known) return known;

    const mayHaveSelfReference = prototype !== null && isStamped(prototype);
    const plan = {
      prototype,
      kind: kindOf(prototype),
      // The object itself may be a proxy, which provides more than its class.
      policy: policyFor(mayHaveSelfReference && !isDeclared ? Object.create(prototype) : object, this.alwaysBounded),
      settles: inheritedSettles(prototype),
      isRegistry: prototype === Components.prototype || prototype instanceof Components,
      mayHaveSelfReference,
      isDeclared,
      freeKeys: [],
    };
    plans.set(prototype, plan);
    return plan;
  }
}
