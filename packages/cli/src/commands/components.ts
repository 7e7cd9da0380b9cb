import { getSiteManager, toMermaid, type Components, type Plugin, type Registration } from '@adaptree/component';
import { isInterface } from '@adaptree/interface';
import { getPath, type LocationLike } from '@adaptree/location';
import type { Command } from '../calling/command.js';
import { table } from '../terminal/text.js';

interface Listed {
  readonly kind: string;
  readonly required: readonly string[];
  readonly provided: string | undefined;
  readonly name: string;
  readonly factory: string | undefined;
  readonly plugin: string | undefined;
}

function listed({ kind, isWrapper, required, provided, name, factory, plugin }: Registration): Listed {
  return {
    kind: isWrapper ? `${kind} wrapper` : kind,
    required: required.map((each) => (isInterface(each) ? each.id : (each?.name ?? 'anything'))),
    provided: kind === 'handler' ? undefined : provided.id,
    name,
    factory: (typeof factory === 'function' && factory.name) || undefined,
    plugin,
  };
}

function registrationsOf(registry: Components): Listed[] {
  return [
    ...registry.registeredUtilities(),
    ...registry.registeredAdapters(),
    ...registry.registeredSubscriptionAdapters(),
    ...registry.registeredHandlers(),
    ...registry.registeredWrappers(),
  ].map(listed);
}

function withBases(nearest: Components): Components[] {
  const registries = new Set([nearest]);
  for (const { bases } of registries) for (const base of bases) registries.add(base);
  return [...registries];
}

function rowOf({ kind, required, provided, name, factory, plugin }: Listed): string[] {
  const key = [provided, required.length > 0 && `for ${required.join(', ')}`, name && `named ${JSON.stringify(name)}`];
  return ['', kind, key.filter(Boolean).join(' '), factory ?? '', plugin ? `from ${plugin}` : ''];
}

export const components: Command = {
  name: 'components',
  operands: ['PATH'],
  flags: { mermaid: { help: 'Draw them as a Mermaid flowchart.' } },
  help: 'List the plugins and registrations at work at a node.',
  needsAppFor: 'the classes and the plugins',
  async run({ operands, flags, app, open, answer }) {
    // A plugin that registers nothing leaves no trace in a registry.
    const chosen = new Map<string, readonly Plugin[]>();
    const plugins = (site: LocationLike): readonly Plugin[] => {
      const given = app?.plugins?.(site) ?? [];
      chosen.set(getPath(site), given);
      return given;
    };
    const store = await open({ plugins, unreadable: 'error' });
    await store.read(async (tx) => {
      const nearest = getSiteManager(await tx.traverse(operands[0]!));
      if (flags.has('mermaid')) {
        const mermaid = toMermaid(nearest);
        return answer({ mermaid }, mermaid.trimEnd().split('\n'));
      }
      const registries = withBases(nearest).map((each) => ({ name: each.name, registrations: registrationsOf(each) }));
      const names = new Set([
        ...[...chosen.values()].flat().map(({ name }) => name),
        ...registries.flatMap(({ registrations }) => registrations.flatMap(({ plugin }) => plugin ?? [])),
      ]);
      return answer({ plugins: [...names], registries }, [
        `plugins: ${[...names].join(', ') || 'none'}`,
        ...registries.flatMap(({ name, registrations }) => [
          `registry ${name || 'without a name'}`,
          ...table(registrations.map(rowOf)),
        ]),
      ]);
    });
  },
};
