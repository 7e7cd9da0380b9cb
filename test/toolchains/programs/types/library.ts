// What a library exports without writing its type, so that the compiler has to.
import { definePlugin } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { Location, makeSite } from 'adaptree/location';
import * as schema from 'adaptree/schema';
import { Adopt, defineBehavior, Node, Nodify, OdictStorage, plumbing } from 'adaptree/tree';

export const registry = makeSite(new Location());
export const plugin = definePlugin('library', () => {});

export const Counting = defineBehavior(
  'Counting',
  { requires: [Nodify] },
  (Base) =>
    class extends Base {
      count = 0;
    },
);
export const Plumbed = plumbing(Counting, Adopt, Nodify, OdictStorage);
export class Shelf extends plumbing(Counting, Adopt, Nodify, OdictStorage)<string> {}
export const { attrs } = new Node();

export const IEverything = defineInterface('library.IEverything', {
  members: {
    day: new schema.Date(),
    span: new schema.Timedelta(),
    start: new schema.Datetime({ kind: 'zoned' }),
    price: new schema.Decimal(),
    share: new schema.Rational(),
    wave: new schema.Complex(),
    sizes: new schema.List({ valueType: new schema.Choice({ values: ['s', 'm'] }) }),
  },
});
export const parsed = schema.parse(IEverything, {});
export const month = parsed.day.toPlainYearMonth();
export const standard = schema.standardSchema(IEverything);
export const { validate } = standard['~standard'];
export const forRequests = schema.standardSchema(IEverything, { input: 'json' });
export const forForms = schema.standardSchema(IEverything, { input: 'form' });
