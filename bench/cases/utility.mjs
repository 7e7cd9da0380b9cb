import { checked, eight } from '../fixtures.mjs';

const values = eight((index) => ({ index }));
const names = eight((index) => `service${index}`);
const isRight = (value, i) => value === values[i];

async function constants(library) {
  const { Container } = await import(library);
  const container = new Container();
  names.forEach((name, index) => container.bind(name).toConstantValue(values[index]));
  return checked((i) => container.get(names[i & 7]), isRight);
}

export const title = 'getUtility(I)';
export const comparisons = [['adaptree', ['inversify', 'inversify 8', 'awilix', 'tsyringe'], 1 / 1.5]];

export const contenders = {
  async adaptree() {
    const { defineInterface } = await import('adaptree/interface');
    const { getUtility, provideUtility } = await import('adaptree/component');
    const keys = names.map((name) => defineInterface(name));
    keys.forEach((provided, index) => provideUtility(values[index], { provided }));
    return checked((i) => getUtility(keys[i & 7]), isRight);
  },
  inversify: () => constants('inversify'),
  'inversify 8': () => constants('inversify8'),
  async awilix() {
    const { asValue, createContainer } = await import('awilix');
    const container = createContainer();
    names.forEach((name, index) => container.register(name, asValue(values[index])));
    return checked((i) => container.resolve(names[i & 7]), isRight);
  },
  async tsyringe() {
    await import('reflect-metadata');
    const { container } = await import('tsyringe');
    names.forEach((name, index) => container.register(name, { useValue: values[index] }));
    return checked((i) => container.resolve(names[i & 7]), isRight);
  },
};
