import { Interface } from '@adaptree/interface';
import { checkArray, describe, specOf } from '@adaptree/interface/internal';
import { asPublic, checkRegistry, currentRegistry, type Components } from '../registry/components.js';
import { describeKey, describeLookup } from '../registry/labels.js';
import { lineage, lookup, tables } from '../registry/parts.js';
import type { Registration } from '../registry/registration.js';
import type { Registration as PublicRegistration } from '../registry/components.js';
import { wrappersOf } from '../registry/wrappers.js';
import { namesInOrder, specName } from './resolution-order.js';

/** A registration that has to do with a lookup. */
export interface Candidate {
  /** The registration itself. */
  readonly registration: PublicRegistration;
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
  /**
   * For each object, the names of its interfaces and named classes in resolution order. For a node, ours are left out,
   * unless a candidate names them.
   */
  readonly resolutionOrder: readonly (readonly string[])[];
  /** The matches, best first, and then the interface's other registrations. */
  readonly candidates: readonly Candidate[];
  /** The candidate that the lookup chooses. Its factory is not run, and may still decline. */
  readonly winner: Candidate | undefined;
  /** The wrappers that go around the winner, the innermost first. */
  readonly wrappers: readonly Candidate[];
  /** The table. */
  toString(): string;
}

/**
 * Explains `getMultiAdapter(objects, iface, name)` in a registry, by default the current one.
 * @example
 * ```ts
 * import { explainAdapter, provideAdapter } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const ILabel = defineInterface<string>('app.ILabel');
 * provideAdapter((list) => `${list.length} items`, { required: [Array], provided: ILabel });
 * explainAdapter([new Date()], ILabel).candidates[0]?.reason; // => 'Date does not provide Array'
 * ```
 */
export function explainAdapter(
  objects: readonly unknown[],
  iface: Interface,
  name = '',
  registry?: Components,
): Explanation {
  return explain('adapter', checkArray(objects, 'explainAdapter: objects'), iface, name, registry);
}

/**
 * Explains `getUtility(iface, name)` in a registry, by default the current one.
 * @example
 * ```ts
 * import { explainUtility, provideUtility } from 'adaptree/component';
 * import { defineInterface } from 'adaptree/interface';
 *
 * const IGreeting = defineInterface<string>('app.IGreeting');
 * provideUtility('Hello', { provided: IGreeting });
 * explainUtility(IGreeting).winner?.registry; // => 'global'
 * ```
 */
export function explainUtility(iface: Interface, name = '', registry?: Components): Explanation {
  return explain('utility', [], iface, name, registry);
}

function explain(
  kind: 'adapter' | 'utility',
  objects: readonly unknown[],
  iface: Interface,
  name: string,
  components: Components | undefined,
): Explanation {
  const registry = components ? checkRegistry(components, 'The registry to explain') : currentRegistry();
  const { order } = registry[lineage];
  const matches = registry[lookup].matches(kind, objects, iface);
  const winner = matches.best(name);
  const ranked = new Set(matches.ranked(name));
  const unfit = order
    .flatMap((each) => each[tables].list(kind))
    .filter((each) => !ranked.has(each) && isRelated(each.provided, iface));
  const wrappers = winner ? wrappersOf(winner, registry[lookup].matches(`${kind} wrapper`, objects, Interface)) : [];

  const candidate = (registration: Registration, reason: string): Candidate => ({
    registration: asPublic(registration),
    registry: registration.registry.name,
    plugin: registration.plugin,
    won: registration === winner,
    reason,
  });
  const candidates = [
    ...(winner ? [...ranked].map((each) => candidate(each, whyRanked(each, winner, iface))) : []),
    ...unfit.map((each) => candidate(each, whyUnfit(each, objects, iface, name))),
  ];
  const required = new Set([...ranked, ...unfit, ...wrappers].flatMap(({ specs }) => specs));
  const explanation: Explanation = {
    question: `${kind} ${describeLookup(objects, iface, name)}`,
    registries: order.map((each) => each.name),
    resolutionOrder: objects.map((object) => namesInOrder(object, required)),
    candidates,
    winner: candidates.find(({ won }) => won),
    wrappers: wrappers.map((each, index) => candidate(each, `wraps the ${index === 0 ? 'winner' : 'wrapper above'}`)),
  };
  const print = { value: () => render(explanation) };
  return Object.defineProperties(explanation, { toString: print, [Symbol.for('nodejs.util.inspect.custom')]: print });
}

function isRelated(provided: Interface, asked: Interface): boolean {
  return provided.isOrExtends(asked) || (provided !== Interface && asked.extends(provided));
}

function whyRanked(registration: Registration, winner: Registration, asked: Interface): string {
  if (registration === winner) return 'the best match';
  if (registration.registry !== winner.registry) return `the registry ${describe(winner.registry.name)} is asked first`;
  const index = registration.specs.findIndex((spec, position) => spec !== winner.specs[position]);
  if (index >= 0) return `${specName(winner.specs[index]!)} comes before ${specName(registration.specs[index]!)}`;
  if (winner.provided === asked) return `${asked.name} itself comes before ${registration.provided.name}`;
  const tie = registration.provided.extends(winner.provided) ? '' : ', or as near and registered later';
  return `${winner.provided.name} is nearer to ${asked.name}${tie}`;
}

function whyUnfit(registration: Registration, objects: readonly unknown[], asked: Interface, name: string): string {
  if (!registration.provided.isOrExtends(asked)) return `${registration.provided.name} does not extend ${asked.name}`;
  if (registration.specs.length !== objects.length)
    return `it takes ${registration.specs.length} objects, not ${objects.length}`;
  const index = registration.specs.findIndex((spec, position) => !specOf(objects[position]).implies(spec));
  if (index >= 0) return `${describe(objects[index])} does not provide ${specName(registration.specs[index]!)}`;
  return `its name is not ${describe(name)}`;
}

/** Keeps a name from starting a line of its own, or from steering a terminal. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function rowOf({ registration, registry, plugin, reason }: Candidate, mark: string): string[] {
  return [mark, describeKey(registration), registry, plugin ?? '', reason].map(printable);
}

function render({ question, registries, resolutionOrder, candidates, wrappers }: Explanation): string {
  const rows = [
    ['', 'registration', 'registry', 'plugin', 'why'],
    ...candidates.map((each) => rowOf(each, each.won ? '*' : '')),
    ...wrappers.map((each) => rowOf(each, '+')),
  ];
  const widths = rows[0]!.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column]!.length), 0));
  const table = rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column]!)).join('  '));
  return [
    ...[question, `registries: ${registries.map(describe).join(' -> ')}`].map(printable),
    ...resolutionOrder.map((order, index) => printable(`object ${index + 1}: ${order.join(' -> ')}`)),
    ...(candidates.length > 0 ? table.map((line) => line.trimEnd()) : ['Nothing is registered for this interface.']),
  ].join('\n');
}
