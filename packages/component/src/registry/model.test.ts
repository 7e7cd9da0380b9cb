import * as zc from 'adaptree/component';
import * as zi from 'adaptree/interface';
import fc from 'fast-check';

const pick = (list, index) => list[index % list.length];

const NAMES = ['', '__proto__', 'third'];

/** All of these agree with the reverse of `NAMES`, so that there is no cycle. */
function orderOptions(name, choice) {
  const index = NAMES.indexOf(name);
  return pick([{}, { before: NAMES.slice(0, index) }, { after: NAMES.slice(index + 1) }], choice);
}

function isInPlace({ name, before = [], after = [] }, names) {
  const index = names.indexOf(name);
  const [earlier, later] = [names.slice(0, index), names.slice(index + 1)];
  return !before.some((each) => earlier.includes(each)) && !after.some((each) => later.includes(each));
}

/** Registries beside a model of them that has no cache and no index: it scans a list on every question. */
function createWorld() {
  const kinds = [zi.Interface];
  for (const bases of [[], [1], [], [2, 3]])
    kinds.push(zi.defineInterface('I', { extends: bases.map((i) => kinds[i]) }));
  const chain = [zi.defineInterface('P0')];
  for (const id of ['P1', 'P2']) chain.push(zi.defineInterface(id, { extends: [chain.at(-1)] }));
  const classes = [class {}];
  classes.push(class extends classes[0] {}, class {});
  const objects = [...classes, classes[1]].map((Class) => new Class());

  zc.resetGlobalSiteManager();
  const registries = [new zc.Components(), new zc.Components(), new zc.Components(), zc.getGlobalSiteManager()];
  let entries = [];

  function ranked(kind, registry, object, asked) {
    const order = [];
    for (let each = registry; each; each = each.bases[0]) order.push(each);
    const provided = [...zi.providedBy(object)];
    const rank = (entry) => [
      order.indexOf(entry.registry),
      provided.indexOf(entry.required),
      chain.indexOf(entry.provided),
      -entry.label,
    ];
    return entries
      .filter(
        (entry) => entry.kind === kind && entry.provided.isOrExtends(asked) && !rank(entry).slice(0, 2).includes(-1),
      )
      .sort((a, b) =>
        rank(a)
          .map((value, i) => value - rank(b)[i])
          .find(Boolean),
      );
  }

  function wrapped(winner, registry, object) {
    if (!winner) return undefined;
    const fits = ({ name, provided }) => name === winner.name && winner.provided.isOrExtends(provided);
    const outermostFirst = ranked(`${winner.kind}Wrapper`, registry, object, chain[0]).filter(fits);
    return outermostFirst.reduceRight((inner, { label }) => `${label}(${inner})`, winner.label);
  }

  let labels = 0;
  function register(kind, [r, k, p, n, o]) {
    const label = ++labels;
    const [registry, provided] = [pick(registries, r), pick(chain, p)];
    const required = kind.startsWith('Utility') ? zi.Interface : pick(kinds, k);
    const name = kind === 'SubscriptionAdapter' ? '' : pick(['', ...NAMES], n);
    const key = { kind, registry, required, provided, name };
    if (kind.endsWith('Wrapper')) {
      const options = kind === 'UtilityWrapper' ? { provided, name } : { required: [required], provided, name };
      const handle = registry[`wrap${kind.replace('Wrapper', '')}`]((inner) => `${label}(${inner})`, options);
      return entries.push({ ...key, label, handle });
    }
    const order = kind === 'SubscriptionAdapter' ? {} : orderOptions(name, o);
    if (kind !== 'SubscriptionAdapter') {
      entries = entries.filter((entry) => Object.keys(key).some((part) => entry[part] !== key[part]));
    }
    const component = kind === 'Utility' ? label : () => label;
    entries.push({
      ...key,
      ...order,
      label,
      handle: registry[`register${kind}`](component, { required: [required], provided, name, ...order }),
    });
  }

  const changes = [
    ...['Adapter', 'Adapter', 'Utility', 'SubscriptionAdapter', 'AdapterWrapper', 'UtilityWrapper'].map(
      (kind) => (picks) => register(kind, picks),
    ),
    ([e]) => entries.length > 0 && entries.splice(e % entries.length, 1)[0].handle.dispose(),
    ([r, b]) => (registries[1 + (r % 3)].bases = b % 5 ? [registries[b % (1 + (r % 3))]] : []),
    ([c, k]) => zi.classImplements(pick(classes, c), pick(kinds, k)),
    ([c, k]) => zi.classImplementsOnly(pick(classes, c), pick(kinds, k)),
    ([o, k]) => zi.directlyProvides(pick(objects, o), pick(kinds, k)),
  ];

  function compare(asked) {
    const actual = [];
    const expected = [];
    for (const registry of registries) {
      for (const object of objects) {
        const winner = (kind, name) => ranked(kind, registry, object, asked).find((entry) => entry.name === name);
        const best = (kind, name) => wrapped(winner(kind, name), registry, object);
        const listings = { Adapter: registry.getAdapters([object], asked), Utility: registry.getUtilitiesFor(asked) };
        for (const [kind, listing] of Object.entries(listings)) {
          const names = [...listing.keys()];
          actual.push(names.filter((name) => !isInPlace(winner(kind, name), names)));
          expected.push([]);
        }
        for (const name of NAMES) {
          actual.push(registry.queryAdapter(object, asked, name), listings.Adapter.get(name));
          expected.push(best('Adapter', name), best('Adapter', name));
          actual.push(registry.queryUtility(asked, name));
          expected.push(best('Utility', name));
        }
        actual.push(registry.subscribers([object], asked).reverse());
        expected.push(ranked('SubscriptionAdapter', registry, object, asked).map(({ label }) => label));
        if (registry !== zc.getGlobalSiteManager()) continue;
        actual.push(asked.query(object));
        expected.push(best('Adapter', ''));
      }
    }
    expect(JSON.stringify(actual)).toBe(JSON.stringify(expected));
  }

  return ([change, asked, ...picks]) => {
    pick(changes, change)(picks);
    compare(pick([chain[0], ...chain], asked));
  };
}

test('cached lookups equal an uncached model under any order of changes', () => {
  const step = fc.array(fc.noBias(fc.nat(39599)), { minLength: 7, maxLength: 7 });
  fc.assert(
    fc.property(fc.array(step, { minLength: 20, maxLength: 60 }), (steps) => steps.forEach(createWorld())),
    { numRuns: 60 },
  );
});
