import { ISite } from '@adaptree/component';
import { currentRegistry } from '@adaptree/component/internal';
import { adapterHooks, conform } from '@adaptree/interface';
import { interfaceSpec, type RegistryHook, type Spec } from '@adaptree/interface/internal';
import { boundaryHook, copyHook, ICopyHook, type CopyHook } from './hooks.js';

/** Gives an object's hook, or nothing. */
export type HookSource = (object: object) => CopyHook | null | undefined;

/** What follows for a copy from the interfaces that an object provides. */
export interface Policy {
  /** Whether it is shared when it lies outside the subtree. */
  readonly bounded: boolean;
  readonly isSite: boolean;
  /** Whether any hook is known for it, besides those that the object itself may have. */
  readonly hooked: boolean;
  /** The most specific first. */
  readonly hooks: readonly HookSource[];
}

interface SelfHooked {
  [copyHook]?: CopyHook['copy'];
  [conform]?(iface: unknown): CopyHook | undefined;
}

export function hasOwnHook(object: SelfHooked): boolean {
  return object[copyHook] !== undefined || object[conform] !== undefined;
}

export function policyFor(spec: Spec, alwaysBounded: Spec | undefined): Policy {
  let bounded = !!alwaysBounded && spec.implies(alwaysBounded);
  const hooks: HookSource[] = spec.implies(interfaceSpec(ICopyHook)) ? [(object) => object as CopyHook] : [];
  for (const entry of currentRegistry().findAll('adapter', ICopyHook, [spec]).toReversed()) {
    if (entry.name !== '') continue;
    const factory = entry.factory as { [boundaryHook]?: unknown; prototype: CopyHook };
    const plainBoundary = factory[boundaryHook];
    if (plainBoundary) bounded = true;
    if (!plainBoundary || plainBoundary !== factory.prototype.copy) hooks.push(entry.invoke as HookSource);
  }
  for (const hook of adapterHooks as RegistryHook[]) {
    if (!hook.explain) hooks.push((object) => hook(ICopyHook, object) as CopyHook);
  }
  return {
    bounded,
    isSite: spec.implies(interfaceSpec(ISite)),
    hooked: hooks.length > 0,
    hooks: [
      (object: SelfHooked) => object[copyHook] && { copy: object[copyHook].bind(object) },
      (object: SelfHooked) => object[conform]?.(ICopyHook),
      ...hooks,
    ],
  };
}
