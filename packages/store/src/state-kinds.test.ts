import { STATE_KINDS } from '@adaptree/tree/internal';
import { stateSamples } from '../../serializer/src/testing/state-samples.js';
import { Bag, named } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';

onEachEngine(({ open }) => {
  test.each(STATE_KINDS)('a change of the kind %s is saved, and refused in a read', async (kind) => {
    const { create, give, has } = stateSamples[kind];
    const store = await open(() => new Bag().set('node', create()));
    const load = async (tx) => tx.load(await tx.traverse('/node'));
    const change = async (tx) => void give(await load(tx));

    await expect(store.read(change)).rejects.toEqual(named('ReadOnlyError'));
    expect(await store.read(async (tx) => has(await load(tx)))).toBe(false);
    await store.transaction(change);
    expect(await store.read(async (tx) => has(await load(tx)))).toBe(true);
  });
});
