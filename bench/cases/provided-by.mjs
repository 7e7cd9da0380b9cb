import { checked, componentRegistry, distinctClass, eight } from '../fixtures.mjs';

const isRight = (answer) => answer === true;

// Eight subclasses, each with an interface of its own, are asked about the interface of their base class.
export const title = 'I.providedBy(x), inherited interface';
export const comparisons = [['adaptree', ['component-registry'], 1 / 5]];

export const contenders = {
  async adaptree() {
    const { classImplements, defineInterface } = await import('adaptree/interface');
    const IBase = defineInterface('bench.IBase');
    const Base = distinctClass('Parent');
    classImplements(Base, IBase);
    const objects = eight((index) => {
      const Content = distinctClass(`Content${index}`, '', Base);
      classImplements(Content, defineInterface(`bench.IContent${index}`));
      return new Content();
    });
    return checked((i) => IBase.providedBy(objects[i & 7]), isRight);
  },
  async 'component-registry'() {
    const { createObjectPrototype, Interface } = await componentRegistry();
    const IBase = new Interface({ name: 'IBase' });
    const Base = createObjectPrototype({ implements: [IBase] });
    const objects = eight((index) => {
      const IContent = new Interface({ name: `IContent${index}` });
      return new (createObjectPrototype({ extends: [Base], implements: [IContent] }))();
    });
    return checked((i) => IBase.providedBy(objects[i & 7]), isRight);
  },
  async instanceof() {
    const Base = distinctClass('Parent');
    const objects = eight((index) => new (distinctClass(`Content${index}`, '', Base))());
    return checked((i) => objects[i & 7] instanceof Base, isRight);
  },
};
