export const eight = (make) => Array.from({ length: 8 }, (_, index) => make(index));

/** A class with code of its own, as in an application. Classes from one `class` expression would share theirs. */
export function distinctClass(name, body = '', Base = undefined) {
  return new Function('Base', `return class ${name} ${Base ? 'extends Base' : ''} { ${body} }`)(Base);
}

const adapterClass = (index) => distinctClass(`Adapter${index}`, 'constructor(x) { this.context = x; }');

/** Gives the operation back, once it is seen to give the right answer for all eight. */
export function checked(operation, isRight) {
  for (let i = 0; i < 8; i++) if (!isRight(operation(i), i)) throw new Error(`Wrong result for input ${i}`);
  return operation;
}

/** `I(x)` over eight classes, each with its own interface and adapter class. */
export async function adaptation() {
  const { classImplements, defineInterface } = await import('adaptree/interface');
  const { provideAdapter } = await import('adaptree/component');
  const IView = defineInterface('bench.IView');
  const adapters = eight(adapterClass);
  const objects = eight((index) => {
    const IContent = defineInterface(`bench.IContent${index}`);
    const Content = distinctClass(`Content${index}`);
    classImplements(Content, IContent);
    provideAdapter(adapters[index], { required: [IContent], provided: IView });
    return new Content();
  });
  return checked(
    (i) => IView(objects[i & 7]),
    (view, i) => view instanceof adapters[i] && view.context === objects[i],
  );
}

export async function componentRegistry() {
  const library = (await import('component-registry')).default;
  return { ...library, Interface: library.createInterfaceClass('bench') };
}
