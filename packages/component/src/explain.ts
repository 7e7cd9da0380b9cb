import { Interface } from '@adaptree/interface';
import { checkArray, describe, specOf, type Spec } from '@adaptree/interface/internal';
import { checkRegistry, type Components } from './components.js';
import { describeKey } from './conflicts.js';
import { currentRegistry } from './current.js';
import { describeLookup } from './near-misses.js';
import type { Entry, Registration } from './registration.js';
import { ranked } from './table.js';

/** A registration that has to do with a lookup. */
export interface Candidate {
  /** The registration itself. */
  readonly registration: Registration;
  /** The name of its registry. */
  readonly registry: string;
  /** The name of the plugin that made it, if one did. */
  readonly plugin: string | undefined;
  /** Whether the lookup chooses it. */
  readonly won: boolean;
  /** Why it won or lost. */
  readonly reason: string;
}

/** Why a lookup gives what it gives. It prints as a table. */
export interface Explanation {
  /** The lookup, in words. */
  readonly question: string;
  /** The names of the registries, in the order in which they are asked. */
  readonly registries: readonly string[];
  /** For each object, the names of its interfaces and named classes in resolution order. */
  readonly resolutionOrder: readonly (readonly string[])[];
  /** The matches, best first, and then the interface's other registrations. */
  readonly candidates: readonly Candidate[];
  /** The candidate that the lookup chooses. Its factory is not run, and may still decline. */
  readonly winner: Candidate | undefined;
  /** The table. */
  toString(): string;
}

/** Explains `getMultiAdapter(objects, iface, name)` in a registry, by default the current one. */
export function explainAdapter(
  objects: readonly unknown[],
  iface: Interface,
  name = '',
  registry?: Components,
): Explanation {
  return explain('adapter', checkArray(objects, 'explainAdapter: objects'), iface, name, registry);
}

/** Explains `getUtility(iface, name)` in a registry, by default the current one. */
export function explainUtility(iface: Interface, name = '', registry?: Components): Explanation {
  return explain('utility', [], iface, name, registry);
}

function specName(spec: Spec): string {
  return (spec.iface ?? spec.owner)?.name || 'an anonymous class';
}

function explain(
  kind: 'adapter' | 'utility',
  objects: readonly unknown[],
  iface: Interface,
  name: string,
  components: Components | undefined,
): Explanation {
  const registry = components ? checkRegistry(components, 'The registry to explain') : currentRegistry();
  const specs = objects.map(specOf);
  const winner = registry.find(kind, iface, specs, name);
  const matches = new Set(registry.matching(kind, iface, specs).flatMap((shelves) => ranked(shelves.get(name) ?? [])));
  const others = registry.order
    .flatMap((each) => each.entries(kind))
    .filter((entry) => !matches.has(entry) && isRelated(entry.provided, iface));

  const candidates = [...matches, ...others].map((entry) => ({
    registration: entry,
    registry: entry.registry.name,
    plugin: entry.plugin,
    won: entry === winner,
    reason: matches.has(entry) ? whyRanked(entry, winner!, iface) : whyUnfit(entry, objects, iface, name),
  }));
  // Mixins make many classes without a name, which say nothing unless a registration is for one.
  const required = new Set(candidates.flatMap(({ registration }) => registration.specs));
  const isTelling = (spec: Spec): boolean => !!(spec.iface ?? spec.owner)?.name || required.has(spec);
  const explanation: Explanation = {
    question: `${kind} ${describeLookup(objects, iface, name)}`,
    registries: registry.order.map(({ facade }) => facade.name),
    resolutionOrder: specs.map(({ order }) => order.filter(isTelling).map(specName)),
    candidates,
    winner: candidates.find(({ won }) => won),
  };
  const print = { value: () => render(explanation) };
  return Object.defineProperties(explanation, { toString: print, [Symbol.for('nodejs.util.inspect.custom')]: print });
}

function isRelated(provided: Interface, asked: Interface): boolean {
  return provided.isOrExtends(asked) || (provided !== Interface && asked.extends(provided));
}

function whyRanked(entry: Entry, winner: Entry, asked: Interface): string {
  if (entry === winner) return 'the best match';
  if (entry.home !== winner.home) return `the registry ${describe(winner.registry.name)} is asked first`;
  const index = entry.specs.findIndex((spec, position) => spec !== winner.specs[position]);
  if (index >= 0) return `${specName(winner.specs[index]!)} comes before ${specName(entry.specs[index]!)}`;
  if (winner.provided === asked) return `${asked.name} itself comes before ${entry.provided.name}`;
  const tie = entry.provided.extends(winner.provided) ? '' : ', or as near and registered later';
  return `${winner.provided.name} is nearer to ${asked.name}${tie}`;
}

function whyUnfit(entry: Entry, objects: readonly unknown[], asked: Interface, name: string): string {
  if (!entry.provided.isOrExtends(asked)) return `${entry.provided.name} does not extend ${asked.name}`;
  if (entry.specs.length !== objects.length) return `it takes ${entry.specs.length} objects, not ${objects.length}`;
  const index = entry.specs.findIndex((spec, position) => !specOf(objects[position]).implies(spec));
  if (index >= 0) return `${describe(objects[index])} does not provide ${specName(entry.specs[index]!)}`;
  return `its name is not ${describe(name)}`;
}

/** Keeps a name from starting a line of its own, or from steering a terminal. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function render({ question, registries, resolutionOrder, candidates }: Explanation): string {
  const rows = [
    ['', 'registration', 'registry', 'plugin', 'why'],
    ...candidates.map(({ won, registration, registry, plugin, reason }) =>
      [won ? '*' : '', describeKey(registration), registry, plugin ?? '', reason].map(printable),
    ),
  ];
  const widths = rows[0]!.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]!.length), 0));
  const table = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column]!)).join('  '));
  return [
    ...[question, `registries: ${registries.map(describe).join(' -> ')}`].map(printable),
    ...resolutionOrder.map((order, index) => printable(`object ${index + 1}: ${order.join(' -> ')}`)),
    ...(candidates.length > 0 ? table.map((line) => line.trimEnd()) : ['Nothing is registered for this interface.']),
  ].join('\n');
}
