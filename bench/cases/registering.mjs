async function registering(size) {
  const { defineInterface, directlyProvides } = await import('adaptree/interface');
  const { Components } = await import('adaptree/component');
  const provided = defineInterface('bench.IView');
  const kinds = Array.from({ length: size }, (_, index) => {
    const [iface, object] = [defineInterface(`bench.I${index}`), {}];
    directlyProvides(object, iface);
    return { iface, object };
  });
  const operation = () => {
    const registry = new Components();
    kinds.forEach(({ iface, object }, index) => {
      registry.registerAdapter(() => index, { required: [iface], provided });
      if (registry.getAdapter(object, provided) !== index) throw new Error(`Wrong adapter at ${index}`);
    });
  };
  return Object.assign(operation, { batches: 7 });
}

export const title = 'registering adapters, with lookups in between';
export const comparisons = [['100,000', ['10,000'], 20]];

export const contenders = { '10,000': () => registering(10_000), '100,000': () => registering(100_000) };
