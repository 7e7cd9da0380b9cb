import { checked, distinctClass, eight } from '../fixtures.mjs';

const views = eight((index) =>
  distinctClass(`View${index}`, 'constructor(x, request) { this.context = x; this.request = request; }'),
);
const classes = eight((index) => distinctClass(`Content${index}`));
const objects = classes.map((Content) => new Content());
const Request = distinctClass('Request');
const request = new Request();
const isRight = (view, i) => view instanceof views[i] && view.context === objects[i] && view.request === request;

export const title = "getMultiAdapter([x, request], IView, 'edit')";
export const comparisons = [['adaptree', ['three nested Maps'], 2.5]];

export const contenders = {
  async adaptree() {
    const { classImplements, defineInterface } = await import('adaptree/interface');
    const { getMultiAdapter, provideAdapter } = await import('adaptree/component');
    const [IView, IRequest] = ['bench.IView', 'bench.IRequest'].map((id) => defineInterface(id));
    classImplements(Request, IRequest);
    classes.forEach((Content, index) => {
      const IContent = defineInterface(`bench.IContent${index}`);
      classImplements(Content, IContent);
      provideAdapter(views[index], { required: [IContent, IRequest], provided: IView, name: 'edit' });
    });
    return checked((i) => getMultiAdapter([objects[i & 7], request], IView, 'edit'), isRight);
  },
  async 'three nested Maps'() {
    const byName = (index) => new Map([['edit', views[index]]]);
    const table = new Map(classes.map((Content, index) => [Content, new Map([[Request, byName(index)]])]));
    return checked((i) => {
      const object = objects[i & 7];
      const View = table.get(object.constructor).get(request.constructor).get('edit');
      return new View(object, request);
    }, isRight);
  },
};
