import { getOrCreate, isSameList } from '@adaptree/interface/internal';
import type { Change } from '../registry/changes.js';
import { reinstate } from '../registry/covering.js';
import { isSameKey, type Key } from '../registry/keys.js';
import { lineage } from '../registry/parts.js';
import type { Registration, Registry } from '../registry/registration.js';

// A reloaded plugin finds its removals and its bases in effect already, from the application that is about to go. It
// then shares in them, and the last one to go takes them back.

export type Undo = () => Change | undefined;

interface Effect {
  readonly registry: Registry;
  /** What was removed. Without it, the bases were changed. */
  readonly removed?: Registration;
  readonly undo: Undo;
  shares: number;
}

const effects = new WeakMap<Registry, Set<Effect>>();

function effectsOn(registry: Registry): Set<Effect> {
  return getOrCreate(effects, registry, () => new Set());
}

function shareOf(effect: Effect): Undo {
  effect.shares++;
  effectsOn(effect.registry).add(effect);
  return () => {
    effect.shares--;
    if (effect.shares > 0) return undefined;
    effectsOn(effect.registry).delete(effect);
    return effect.undo();
  };
}

export function undoOfRemoval(removed: Registration): Undo {
  return shareOf({ registry: removed.registry, removed, undo: () => ({ added: reinstate(removed) }), shares: 0 });
}

/** For a removal that found nothing. */
export function sharesOfRemovals(registry: Registry, key: Key): Undo[] {
  return [...effectsOn(registry)].filter(({ removed }) => removed && isSameKey(removed, key)).map(shareOf);
}

export function undosOfRebasing(registry: Registry, before: readonly Registry[]): Undo[] {
  const after = registry[lineage].bases;
  if (isSameList(after, before)) return [...effectsOn(registry)].filter(({ removed }) => !removed).map(shareOf);
  return [shareOf({ registry, undo: () => void restoreBases(registry, before, after), shares: 0 })];
}

/** Bases that others have added since then stay, and those that others have removed stay out. */
function restoreBases(registry: Registry, before: readonly Registry[], after: readonly Registry[]): void {
  const now = registry[lineage].bases;
  const restored = before.filter((base) => now.includes(base) || !after.includes(base));
  const others = now.filter((base) => !before.includes(base) && !after.includes(base));
  registry[lineage].setBases([...restored, ...others]);
}
