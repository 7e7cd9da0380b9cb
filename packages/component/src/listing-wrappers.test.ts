import { Components } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';

const ILabel = defineInterface('listing-wrappers.ILabel');

test("registeredWrappers lists a registry's own wrappers, until they are disposed", () => {
  const base = new Components('base');
  const registry = new Components('app', [base]);
  base.wrapUtility((inner) => inner, { provided: ILabel });
  registry.registerUtility('a', { provided: ILabel });
  const ofUtility = registry.wrapUtility((inner) => inner, { provided: ILabel });
  const ofAdapter = registry.wrapAdapter((inner) => inner, { required: [Object], provided: ILabel });
  expect(new Set(registry.registeredWrappers())).toEqual(new Set([ofUtility, ofAdapter]));
  ofUtility.dispose();
  expect(registry.registeredWrappers()).toEqual([ofAdapter]);
});
