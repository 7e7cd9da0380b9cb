import { getOrCreate, interfaceSpec, rootSpec, type Spec } from '@adaptree/interface/internal';
import { checkRegistry, type Components } from './components.js';
import type { Entry } from './registration.js';

/** Mermaid reads `#35;` as that character, so all that could be syntax, Markdown or HTML is written that way. */
function quoted(text: string): string {
  return `"${text.replace(/[^\p{L}\p{N} .]/gu, (char) => `#${char.codePointAt(0)};`) || ' '}"`;
}

function caption({ kind, name, factory }: Entry): string {
  const factoryName = typeof factory === 'function' ? factory.name : '';
  return [kind, factoryName, name && `named ${name}`].filter(Boolean).join(' ');
}

/** A Mermaid flowchart of a registry and its bases: their registrations, and the interfaces that these connect. */
export function toMermaid(registry: Components): string {
  const { order } = checkRegistry(registry, 'toMermaid: the registry');
  const ids = new Map<object, string>();
  const id = (thing: object): string => getOrCreate(ids, thing, () => `n${ids.size}`);
  const specs = new Set<Spec>();
  const nodes: string[] = [];
  const edges: string[] = [];

  for (const each of order) {
    nodes.push(`subgraph ${id(each)}[${quoted(each.facade.name || 'unnamed registry')}]`);
    for (const entry of each.entries()) {
      nodes.push(`  ${id(entry)}[${quoted(caption(entry))}]`);
      for (const spec of entry.specs) {
        specs.add(spec);
        edges.push(`${id(spec)} --> ${id(entry)}`);
      }
      if (entry.kind === 'handler') continue;
      specs.add(interfaceSpec(entry.provided));
      edges.push(`${id(entry)} --> ${id(interfaceSpec(entry.provided))}`);
    }
    nodes.push('end');
    for (const base of each.bases) edges.push(`${id(each)} ==>|base| ${id(base)}`);
  }
  // The set grows as it is read, until it holds every base.
  for (const spec of specs) {
    nodes.push(`${id(spec)}([${quoted(spec.iface?.name ?? `class ${spec.owner?.name || 'without a name'}`)}])`);
    for (const base of spec.bases.filter((each) => each !== rootSpec && each.owner !== Object)) {
      specs.add(base);
      edges.push(`${id(spec)} -.->|${base.iface && !spec.iface ? 'implements' : 'extends'}| ${id(base)}`);
    }
  }
  return ['flowchart LR', ...nodes, ...edges].join('\n  ') + '\n';
}
