import { AsyncLocalStorage } from 'node:async_hooks';
import { checked, eight } from '../fixtures.mjs';

const DEPTH = 5;
const values = eight((index) => ({ index }));
const names = eight((index) => `service${index}`);

/** Half of the services are the application's, and half the tenant's. */
const ownerOf = (index, application, tenant) => (index % 2 === 0 ? application : tenant);

function inside(around, operation) {
  around(() => checked(operation, (value, i) => value === values[i]));
  return Object.assign(operation, { around });
}

export const title = `getUtility(I) inside withSite, the site ${DEPTH} levels deep`;
export const comparisons = [
  ['adaptree', ['inversify 8'], 1.4],
  ['adaptree', ['awilix'], 1],
];

export const contenders = {
  async adaptree() {
    const { defineInterface } = await import('adaptree/interface');
    const { getGlobalSiteManager, getUtility, withSite } = await import('adaptree/component');
    const { located, Location, makeSite } = await import('adaptree/location');
    let site = new Location();
    for (let level = 0; level < DEPTH; level++) site = located(new Location(), site, 'child');
    const keys = names.map((name) => defineInterface(name));
    keys.forEach((provided, index) => {
      ownerOf(index, getGlobalSiteManager(), makeSite(site)).registerUtility(values[index], { provided });
    });
    return inside(
      (fn) => withSite(site, fn),
      (i) => getUtility(keys[i & 7]),
    );
  },
  async 'inversify 8'() {
    const { Container } = await import('inversify8');
    const parent = new Container();
    const child = new Container({ parent });
    names.forEach((name, index) => ownerOf(index, parent, child).bind(name).toConstantValue(values[index]));
    const storage = new AsyncLocalStorage();
    return inside(
      (fn) => storage.run(child, fn),
      (i) => storage.getStore().get(names[i & 7]),
    );
  },
  async awilix() {
    const { asValue, createContainer } = await import('awilix');
    const container = createContainer();
    const scope = container.createScope();
    names.forEach((name, index) => ownerOf(index, container, scope).register(name, asValue(values[index])));
    const storage = new AsyncLocalStorage();
    return inside(
      (fn) => storage.run(scope, fn),
      (i) => storage.getStore().resolve(names[i & 7]),
    );
  },
};
