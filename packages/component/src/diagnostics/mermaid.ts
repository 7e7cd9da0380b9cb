import { getOrCreate, interfaceSpec, rootSpec, type Spec } from '@adaptree/interface/internal';
import { checkRegistry, type Components } from '../registry/components.js';
import { describeKind } from '../registry/labels.js';
import { lineage, tables } from '../registry/parts.js';
import type { Registration } from '../registry/registration.js';

/** All that could be syntax, Markdown or HTML. Mermaid takes `direction TB` for a statement anywhere in a line. */
const UNSAFE = /[^\p{L}\p{N} .]|(?<=direction) /giu;

/** Mermaid reads `#35;` as that character. */
function quoted(text: string): string {
  return `"${text.replace(UNSAFE, (char) => `#${char.codePointAt(0)};`) || ' '}"`;
}

function caption(registration: Registration): string {
  const { name, factory } = registration;
  const factoryName = typeof factory === 'function' ? factory.name : '';
  return [describeKind(registration), factoryName, name && `named ${name}`].filter(Boolean).join(' ');
}

/** A Mermaid flowchart of a registry and its bases: their registrations, and the interfaces that these connect. */
export function toMermaid(registry: Components): string {
  const { order } = checkRegistry(registry, 'toMermaid: the registry')[lineage];
  const ids = new Map<object, string>();
  const id = (thing: object): string => getOrCreate(ids, thing, () => `n${ids.size}`);
  const specs = new Set<Spec>();
  const nodes: string[] = [];
  const edges: string[] = [];

  for (const each of order) {
    nodes.push(`subgraph ${id(each)}[${quoted(each.name || 'unnamed registry')}]`);
    for (const registration of each[tables].listAll()) {
      nodes.push(`  ${id(registration)}[${quoted(caption(registration))}]`);
      for (const spec of registration.specs) {
        specs.add(spec);
        edges.push(`${id(spec)} --> ${id(registration)}`);
      }
      if (registration.kind === 'handler') continue;
      specs.add(interfaceSpec(registration.provided));
      edges.push(`${id(registration)} --> ${id(interfaceSpec(registration.provided))}`);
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
