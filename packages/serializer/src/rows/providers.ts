// Which records are of a class or an interface, told without building their nodes.
import { ISite } from '@adaptree/component';
import { checkInterfaceOrClass, type Spec } from '@adaptree/interface/internal';
import { markers, nodeTypes } from '../registry.js';
import { registerKnownTypes } from '../types/known.js';

function implies(declared: unknown, wanted: Spec): boolean {
  return declared !== undefined && checkInterfaceOrClass(declared, 'What is registered').implies(wanted);
}

/** It is false for a text that is damaged. */
export function recordProvides(text: string, wanted: Spec): boolean {
  registerKnownTypes();
  try {
    const { type, provides = [], site } = JSON.parse(text).nodes[0];
    if (implies(nodeTypes.byId.get(type)?.Class, wanted) || (site === true && implies(ISite, wanted))) return true;
    return provides.some((id: string) => implies(markers.get(id), wanted));
  } catch {
    return false;
  }
}

/** The ids of the types whose instances provide it, with their versions, and of the markers that extend it. Sorted. */
export function registeredProviders(wanted: Spec): string[] {
  registerKnownTypes();
  const types = [...nodeTypes.byId.values()].filter(({ Class }) => implies(Class, wanted));
  const extending = [...markers.values()].filter((marker) => implies(marker, wanted));
  return [...types.map(({ id, version }) => `${version} ${id}`), ...extending.map(({ id }) => `marker ${id}`)].sort();
}
