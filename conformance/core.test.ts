import { Components, ISite } from 'adaptree/component';
import * as zi from 'adaptree/interface';
import { ILocationInfo, inside, IRoot, locate, Location, registerLocationAdapters } from 'adaptree/location';
import { casesOf } from './cases.js';

/** The commands of record_core.py's `Script`, on adaptree. */
function createCommands() {
  const named = { Interface: zi.Interface };
  const each = (names) => names.map((name) => named[name]);
  const key = (required, provided, name) => ({ required: each(required), provided: named[provided], name });
  let calls = [];
  return {
    interface: (name, bases) => void (named[name] = zi.defineInterface(name, { extends: each(bases) })),
    subclass: (name, [base]) => void (named[name] = base ? class extends named[base] {} : class {}),
    instance: (name, Class) => void (named[name] = new named[Class]()),
    registry: (name) => void (named[name] = new Components(name)),
    declare: (declaration, target, interfaces) => zi[declaration](named[target], ...each(interfaces)),
    rebase: (registry, bases) => void (named[registry].bases = each(bases)),
    register(kind, registry, required, provided, name, label) {
      const component = { Utility: label, Handler: () => calls.push(label) }[kind] ?? (() => label);
      named[registry][`register${kind}`](component, key(required, provided, name));
    },
    unregister: (kind, registry, ...rest) => named[registry][`unregister${kind}`](undefined, key(...rest)),
    order: (name) => Array.from(zi.providedBy(named[name]), (iface) => iface.name),
    ask(registry, objectNames, provided, name) {
      const [source, objects, iface] = [named[registry], each(objectNames), named[provided]];
      calls = [];
      source.handle(...objects);
      return {
        adapter: source.queryMultiAdapter(objects, iface, name) ?? null,
        adapters: [...source.getAdapters(objects, iface)].sort(),
        subscribers: source.subscribers(objects, iface),
        handlers: calls,
        utility: source.queryUtility(iface, name) ?? null,
        utilities: [...source.getUtilitiesFor(iface)].sort(),
        allUtilities: source.getAllUtilitiesRegisteredFor(iface).sort(),
      };
    },
  };
}

test.each(casesOf('lookup.json'))('lookups agree with Zope in scenario %i', (_, lines) => {
  const commands = createCommands();
  for (const line of lines) {
    const [command, args] = line;
    expect([command, args, commands[command](...args) ?? null]).toEqual(line);
  }
});

test.each(casesOf('location.json'))('locations agree with Zope in scenario %i', (_, rows) => {
  const registry = new Components();
  registerLocationAdapters(registry);
  const nodes = rows.map(() => new Location());
  const written = (value) => (value instanceof Location ? nodes.indexOf(value) : value);

  for (const [index, row] of rows.entries()) {
    const node = nodes[index];
    locate(node, nodes[row.parent], row.name);
    zi.directlyProvides(node, ...row.markers.map((name) => ({ IRoot, ISite })[name]));
    expect(nodes.filter((other) => inside(node, other)).map(written)).toEqual(row.inside);

    for (const [question, expected] of Object.entries(row.answers)) {
      const ask = () => registry.getAdapter(node, ILocationInfo)[question]();
      if (expected?.throws) expect(ask).toThrow(new RegExp(`^${expected.throws}`));
      else expect(Array.isArray(expected) ? ask().map(written) : written(ask())).toEqual(expected);
    }
  }
});
