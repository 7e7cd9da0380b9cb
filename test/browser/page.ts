// Bundled, minified, and run in Chromium under a policy that forbids eval.
import { getUtility, withSite } from 'adaptree/component';
import { copy } from 'adaptree/copy';
import { alsoProvides, defineInterface } from 'adaptree/interface';
import { getPath, IRoot, located, Location, makeSite, registerLocationAdapters } from 'adaptree/location';
import * as schema from 'adaptree/schema';
import { allow, check, defineAcl, may, user, view } from 'adaptree/security';

function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error.name;
  }
}

const IOrder = defineInterface('app.IOrder', {
  members: {
    price: new schema.Decimal(),
    day: new schema.Date(),
    tags: new schema.List({ valueType: new schema.TextLine() }),
  },
});

registerLocationAdapters();
const root = new Location();
alsoProvides(root, IRoot);
const order = located(schema.parse(IOrder, new URLSearchParams('price=0.10&day=2026-03-04&tags=a')), root, 'order');
makeSite(root).registerUtility(order, { provided: IOrder });
defineAcl('app.sharing').set(root, [allow(user('7'), view)]);
const { validate } = schema.standardSchema(IOrder)['~standard'];

globalThis.results = {
  evalError: errorOf(() => new Function('')),
  path: withSite(root, () => getPath(getUtility(IOrder))),
  copied: [String(copy(order).price), copy(order).day.month, copy(order).__parent__, copy(new URL('file:///a')).href],
  valid: !validate({ price: '1.5', day: '2026-03-04', tags: [] }).issues,
  issuePath: validate({ price: '1.5', day: '2026-03-04', tags: [1] }).issues[0].path,
  permissions: [may({ id: '7' }, view, order), errorOf(() => check({}, view, order))],
  errors: [() => IOrder(5), () => copy(document.body), () => new schema.Int().validate('1')].map(errorOf),
};
