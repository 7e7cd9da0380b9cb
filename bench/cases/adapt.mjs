import { adaptation, checked, componentRegistry, distinctClass, eight } from '../fixtures.mjs';

/** A transient class with nothing to inject, which is the least that a container can build. */
async function transient(library) {
  const { Container, decorate, injectable } = await import(library);
  const container = new Container();
  const services = eight((index) => distinctClass(`Service${index}`, 'constructor() { this.context = null; }'));
  for (const Service of services) {
    decorate(injectable(), Service);
    container.bind(Service).toSelf().inTransientScope();
  }
  return checked(
    (i) => container.get(services[i & 7]),
    (service, i) => service instanceof services[i],
  );
}

export const title = 'I(x), building a class adapter';
export const comparisons = [['adaptree', ['inversify', 'inversify 8'], 1.1]];

export const contenders = {
  adaptree: adaptation,
  inversify: () => transient('inversify'),
  'inversify 8': () => transient('inversify8'),
  async 'component-registry'() {
    const { Adapter, createObjectPrototype, Interface } = await componentRegistry();
    const IView = new Interface({ name: 'IView' });
    const objects = eight((index) => {
      const IContent = new Interface({ name: `IContent${index}` });
      new Adapter({ implements: IView, adapts: IContent });
      return new (createObjectPrototype({ implements: [IContent] }))();
    });
    return checked(
      (i) => new IView(objects[i & 7]),
      (view, i) => view.context === objects[i],
    );
  },
};
