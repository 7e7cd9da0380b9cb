import { describe } from '../checks/describe.js';
import { AdaptationError } from '../model/errors.js';
import { foreignCopyHint } from '../model/installed-copy.js';
import { specOf } from '../specs/object-specs.js';
import type { Spec } from '../specs/spec.js';
import type { Interface } from '../model/interface.js';

/** The key of a method `(iface) => adapter | undefined`, by which an object adapts itself. It is asked first. */
export const conform: unique symbol = Symbol.for('adaptree.conform');

/** Gives an adapter of `object` to `iface`, or `null` or `undefined` to decline. */
export type AdapterHook = (iface: Interface, object: unknown) => unknown;

/** The hooks that `I(x)` asks, in order. The current registry is one of them. */
export const adapterHooks: AdapterHook[] = [];

/** The registry's hook also takes both specs, which are known by then, and can say why it had no answer. */
export interface RegistryHook {
  (iface: Interface, object: unknown, wanted?: Spec, provided?: Spec): unknown;
  explain?(iface: Interface, object: unknown): string;
}

const hooks: readonly RegistryHook[] = adapterHooks;

// The rare steps have functions of their own, which leaves the common way short enough to be inlined whole.
export function adapt(iface: Interface, wanted: Spec, object: unknown): unknown {
  const ownWay = (object as { [conform]?: unknown } | null | undefined)?.[conform];
  const conformed = ownWay === undefined ? undefined : askObject(ownWay, object, iface);
  if (conformed !== undefined) return conformed;
  const provided = specOf(object);
  if (provided.implies(wanted)) return object;
  return hooks[0]?.(iface, object, wanted, provided) ?? askFurther(iface, wanted, object, provided);
}

function askObject(ownWay: unknown, object: unknown, iface: Interface): unknown {
  return typeof ownWay === 'function' ? (ownWay.call(object, iface) ?? undefined) : undefined;
}

function askFurther(iface: Interface, wanted: Spec, object: unknown, provided: Spec): unknown {
  for (let index = 1; index < hooks.length; index++) {
    const adapter = hooks[index]!(iface, object, wanted, provided);
    if (adapter !== undefined && adapter !== null) return adapter;
  }
  return wanted.abilities?.fallback?.(object);
}

export function failToAdapt(iface: Interface, wanted: Spec, object: unknown): undefined {
  // `undefined` provides `Interface`, so there it is the answer.
  if (object === undefined && specOf(object).implies(wanted)) return undefined;
  const reason = hooks.find((hook) => hook.explain)?.explain?.(iface, object) ?? 'no adapter is registered for it.';
  const hint = wanted.abilities?.hint ?? `Register one, or declare that the object provides ${iface.name}.`;
  const advice = foreignCopyHint(object).trim() || hint;
  throw new AdaptationError(
    `Could not adapt ${describe(object)} to ${iface.name}: ${reason}\n${advice}`,
    object,
    iface,
  );
}
