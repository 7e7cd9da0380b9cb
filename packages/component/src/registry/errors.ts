import type { Interface } from '@adaptree/interface';

/** A `get…` lookup had no answer. */
export class ComponentLookupError extends Error {
  override readonly name = 'ComponentLookupError';
  readonly code = 'ERR_COMPONENT_LOOKUP';

  constructor(
    message: string,
    /** The objects to adapt. Empty for a utility. */
    readonly objects: readonly unknown[],
    /** The interface that was asked for. */
    readonly iface: Interface,
    /** The name that was asked for. */
    readonly componentName: string,
  ) {
    super(message);
  }
}

/** Utility factories need each other. */
export class UtilityCycleError extends Error {
  override readonly name = 'UtilityCycleError';
  readonly code = 'ERR_UTILITY_CYCLE';

  constructor(
    /** The utilities, each needing the next. */
    readonly way: readonly string[],
  ) {
    super(`Utility factories need each other: ${way.join(' -> ')}. Look one of them up later, when it is used.`);
  }
}
