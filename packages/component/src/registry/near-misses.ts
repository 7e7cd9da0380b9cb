import { Interface } from '@adaptree/interface';
import { describe, getOrCreate, interfaceSpec, specOf, type Spec } from '@adaptree/interface/internal';
import { ComponentLookupError } from './errors.js';
import { describeLookup, label } from './labels.js';
import type { Asker } from './lookup.js';
import { lookup } from './parts.js';
import type { Registration } from './registration.js';

/** A lookup that had no answer. */
export interface Question {
  readonly kind: 'adapter' | 'utility';
  readonly objects: readonly unknown[];
  readonly iface: Interface;
  readonly name: string;
}

const MOST_SHOWN = 5;
const MOST_SIGHTINGS = 100;

/** A trace of a registration in some other registry. It holds only text and numbers, so that it keeps nothing alive. */
interface Sighting {
  readonly kind: string;
  readonly name: string;
  readonly required: readonly number[];
  readonly where: string;
}

/** The latest few for each interface, by the serial number of their registration. */
const sightings = new WeakMap<Spec, Map<number, Sighting>>();

export function recordSighting({ serial, kind, isWrapper, name, specs, provided, registry }: Registration): void {
  if (isWrapper) return;
  const sighting = { kind, name, required: specs.map((spec) => spec.serial), where: registry.name };
  for (const spec of interfaceSpec(provided).order) {
    const latest = getOrCreate(sightings, spec, () => new Map());
    latest.set(serial, sighting);
    const [oldest] = latest.keys();
    if (latest.size > MOST_SIGHTINGS) latest.delete(oldest!);
  }
}

export function forgetSighting({ serial, provided }: Registration): void {
  for (const spec of interfaceSpec(provided).order) sightings.get(spec)?.delete(serial);
}

function* sightingsOf({ kind, objects, iface, name }: Question): Generator<string> {
  const meets = (serial: number, index: number): boolean =>
    specOf(objects[index]).order.some((spec) => spec.serial === serial);
  for (const seen of sightings.get(interfaceSpec(iface))?.values() ?? []) {
    const fits = seen.required.length === objects.length && seen.required.every(meets);
    if (fits && seen.kind === kind && seen.name === name) yield `one registered in ${describe(seen.where)}`;
  }
}

/** Whether someone who asked for one interface may have meant a registration of the same name for another. */
function mayBeMeant({ provided }: Registration, { kind, iface, name }: Question): boolean {
  if (provided !== Interface && iface.extends(provided)) return true;
  // These fit nearly every object or question, and so say nothing about this one.
  const isOurOwn = provided.id.startsWith('adaptree.');
  const isUnnamedUtility = kind === 'utility' && name === '';
  return !isOurOwn && !isUnnamedUtility;
}

function* nearMisses(registry: Asker, question: Question): Generator<string> {
  const { kind, objects, iface, name } = question;
  for (const each of registry[lookup].matches(kind, objects, iface).bestOfEachName()) yield label(each);
  yield* sightingsOf(question);
  for (const each of registry[lookup].matches(kind, objects, Interface).ranked(name)) {
    if (mayBeMeant(each, question)) yield label(each);
  }
}

/** Why a lookup has no answer, as the end of a sentence. Only a lookup that throws pays for this. */
export function whyNot(registry: Asker, question: Question): string {
  const { kind, objects, iface, name } = question;
  if (registry[lookup].matches(kind, objects, iface).best(name)) {
    return 'the factory registered for it, or a wrapper, declined, by giving null or undefined.';
  }
  const misses = new Set<string>();
  for (const miss of nearMisses(registry, question)) {
    misses.add(miss);
    if (misses.size === MOST_SHOWN) break;
  }
  return `no ${kind} is registered for it.${misses.size > 0 ? ` Near misses: ${[...misses].join(', ')}.` : ''}`;
}

export function failLookup(registry: Asker, question: Question): never {
  const { objects, iface, name } = question;
  const asked = `${describeLookup(objects, iface, name)} in the registry ${describe(registry.name)}`;
  throw new ComponentLookupError(`Could not find ${asked}: ${whyNot(registry, question)}`, objects, iface, name);
}
