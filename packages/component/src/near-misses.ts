import { Interface } from '@adaptree/interface';
import { describe, getOrCreate, interfaceSpec, specOf, type Spec } from '@adaptree/interface/internal';
import { ComponentLookupError } from './errors.js';
import type { Entry } from './registration.js';
import type { Registry } from './registry.js';
import { best } from './table.js';

const MOST_SHOWN = 5;

/** A trace of a registration in a site. It holds only text and numbers, so that it keeps no site alive. */
export interface Sighting {
  readonly kind: string;
  readonly name: string;
  readonly required: readonly number[];
  readonly where: string;
}

/** The latest few for each interface, by the serial number of their entry. */
const sightings = new WeakMap<Spec, Map<number, Sighting>>();

export function recordSighting({ serial, kind, name, specs, provided, registry }: Entry): void {
  const sighting = { kind, name, required: specs.map((spec) => spec.serial), where: registry.name };
  for (const spec of interfaceSpec(provided).order) {
    const latest = getOrCreate(sightings, spec, () => new Map<number, Sighting>()).set(serial, sighting);
    if (latest.size > 100) latest.delete(latest.keys().next().value!);
  }
}

export function forgetSighting({ serial, provided }: Entry): void {
  for (const spec of interfaceSpec(provided).order) sightings.get(spec)?.delete(serial);
}

export function label({ provided, name }: { provided: Interface; name: string }): string {
  return name === '' ? provided.name : `${provided.name} named ${describe(name)}`;
}

export function describeLookup(objects: readonly unknown[], provided: Interface, name: string): string {
  const subject = objects.length > 0 ? ` for ${objects.map(describe).join(', ')}` : '';
  return label({ provided, name }) + subject;
}

function* nearMisses(
  registry: Registry,
  kind: 'adapter' | 'utility',
  specs: readonly Spec[],
  iface: Interface,
  name: string,
): Generator<string> {
  for (const shelves of registry.matching(kind, iface, specs)) {
    for (const shelf of shelves.values()) yield label(best(shelf));
  }
  for (const seen of sightings.get(interfaceSpec(iface))?.values() ?? []) {
    const fits =
      seen.required.length === specs.length &&
      specs.every(({ order }, index) => order.some(({ serial }) => serial === seen.required[index]));
    if (fits && seen.kind === kind && seen.name === name) yield `one registered in ${describe(seen.where)}`;
  }
  // Any unnamed utility is a miss, but only a relative is a near one.
  const related = kind === 'utility' && name === '' ? interfaceSpec(iface).interfaces.slice(1, -1) : [Interface];
  for (const other of related) {
    for (const shelves of registry.matching(kind, other, specs)) {
      for (const group of shelves.get(name) ?? []) for (const entry of group ?? []) yield label(entry);
    }
  }
}

/** Why a lookup has no answer, as the end of a sentence. Only a lookup that throws pays for this. */
export function whyNot(
  registry: Registry,
  kind: 'adapter' | 'utility',
  objects: readonly unknown[],
  iface: Interface,
  name: string,
): string {
  const specs = objects.map(specOf);
  const found = registry.find(kind, iface, specs, name);
  if (found) return `the factory registered for it declined, by giving null or undefined.`;
  const misses = new Set<string>();
  for (const miss of nearMisses(registry, kind, specs, iface, name)) if (misses.add(miss).size === MOST_SHOWN) break;
  return `no ${kind} is registered for it.${misses.size > 0 ? ` Near misses: ${[...misses].join(', ')}.` : ''}`;
}

export function failLookup(
  registry: Registry,
  kind: 'adapter' | 'utility',
  objects: readonly unknown[],
  iface: Interface,
  name: string,
): never {
  const question = `${describeLookup(objects, iface, name)} in the registry ${describe(registry.facade.name)}`;
  const message = `Could not find ${question}: ${whyNot(registry, kind, objects, iface, name)}`;
  throw new ComponentLookupError(message, objects, iface, name);
}
