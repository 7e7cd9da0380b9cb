import { Components } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';

const ICount = defineInterface<number>('wrappers.ICount');

test('a utility and an adapter can have 20,000 wrappers each', () => {
  const registry = new Components();
  registry.registerUtility(0, { provided: ICount });
  registry.registerAdapter(() => 0, { required: [String], provided: ICount });
  for (let count = 0; count < 20_000; count++) {
    registry.wrapUtility((inner) => inner + 1, { provided: ICount });
    registry.wrapAdapter((inner) => inner + 1, { required: [String], provided: ICount });
  }
  expect([registry.getUtility(ICount), registry.getUtilitiesFor(ICount).get('')]).toEqual([20_000, 20_000]);
  expect([registry.getAdapter('', ICount), registry.getAdapters([''], ICount).get('')]).toEqual([20_000, 20_000]);
});
