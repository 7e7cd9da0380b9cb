import { ISite } from '@adaptree/component';
import { everyAdapterOf } from '@adaptree/component/internal';
import { adapterHooks, conform } from '@adaptree/interface';
import { interfaceSpec, specOf, type RegistryHook, type Spec } from '@adaptree/interface/internal';
import { boundaryHook, copyHook, ICopyHook, type CopyHook } from './hooks.js';

/** Gives an object's hook, or nothing. */
export type HookSource = (object: object) => CopyHook | null | undefined;

/** What follows for a copy from the interfaces that an object provides. */
export interface Policy {
  /** Whether it is shared when it lies outside the subtree. */
  readonly bounded: boolean;
  readonly isSite: boolean;
  /** The hooks that are not the object's own, the most specific first. */
  readonly hooks: readonly HookSource[];
  /** Whether one of those is registered for these objects, and is not merely asked about all. */
  readonly hasRegisteredHook: boolean;
}

/** An object that may be its own hook, or adapt itself to one. */
export interface SelfHooked {
  [copyHook]?: CopyHook['copy'];
  [conform]?(iface: unknown): CopyHook | undefined;
}

export function hasOwnHook(object: SelfHooked): boolean {
  return object[copyHook] !== undefined || object[conform] !== undefined;
}

/** The policy for all objects that provide what this one does. Those of `alwaysBounded` need no hook to be bounded. */
export function policyFor(example: object, alwaysBounded: Spec | undefined): Policy {
  const spec = specOf(example);
  let bounded = alwaysBounded !== undefined && spec.implies(alwaysBounded);
  const hooks: HookSource[] = spec.implies(interfaceSpec(ICopyHook)) ? [(object) => object as CopyHook] : [];
  for (const { factory, adapt } of everyAdapterOf(example, ICopyHook)) {
    const HookClass = factory as { [boundaryHook]?: unknown; prototype: CopyHook };
    const drawsBoundary = HookClass[boundaryHook] !== undefined;
    const doesNothingElse = drawsBoundary && HookClass[boundaryHook] === HookClass.prototype.copy;
    if (drawsBoundary) bounded = true;
    if (!doesNothingElse) hooks.push(adapt as HookSource);
  }
  const hasRegisteredHook = hooks.length > 0;
  // The one hook that can explain itself is the registry's, which has just been asked.
  for (const hook of (adapterHooks as RegistryHook[]).filter(({ explain }) => !explain)) {
    hooks.push((object) => hook(ICopyHook, object) as CopyHook);
  }
  return { bounded, isSite: spec.implies(interfaceSpec(ISite)), hooks, hasRegisteredHook };
}
