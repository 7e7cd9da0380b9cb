import { Components, withSite } from 'adaptree/component';
import { clone, copyHook, ICopyHook, ResumeCopy } from 'adaptree/copy';
import { ILocation, Location } from 'adaptree/location';

const withParent = () => Object.assign(new Location(), { __parent__: new Location() });

test.each([
  ['its factory', () => undefined],
  ['its method', () => ({ copy: () => ResumeCopy })],
])('a CopyError says that a hook has declined through %s', (_, factory) => {
  const registry = new Components();
  registry.registerAdapter(factory, { required: [ILocation], provided: ICopyHook });
  registry.registerAdapter(factory, { required: [WeakMap], provided: ICopyHook });
  withSite(registry, () => {
    expect(() => clone({ other: withParent() })).toThrow(/it has a parent and its hook declined/);
    expect(() => clone({ cache: new WeakMap() })).toThrow(/Its hook declined/);
    expect(() => clone({ job: Promise.resolve() })).toThrow(/Give its class a \[copyHook] method/);
  });
});

test('so it does for a method of the object itself, and otherwise that there is none', () => {
  expect(() => clone(Object.assign(withParent(), { [copyHook]: () => ResumeCopy }))).toThrow(/its hook declined/);
  expect(() => clone(withParent())).toThrow(/no hook/);
});
