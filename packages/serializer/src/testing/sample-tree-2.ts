import { classImplements, defineInterface } from 'adaptree/interface';
import { Location } from 'adaptree/location';
import * as schema from 'adaptree/schema';
import { Adopt, defineAnnotation, Link, Node, Nodify, plumbing, registerNodeType, Storage } from 'adaptree/tree';
import { Directory, File } from 'adaptree/tree/fs';
import { Money } from './sample-tree.js';

export const IAddress = defineInterface('sample.IAddress', { members: { city: new schema.TextLine() } });
const IOrder = defineInterface('sample.IOrder', {
  members: {
    address: new schema.Object({ schema: IAddress, required: false }),
    number: new schema.Int({ readonly: true, default: 7 }),
  },
});
const IValues = defineInterface('sample.IValues', {
  members: {
    decimal: new schema.Decimal(),
    fraction: new schema.Rational(),
    complex: new schema.Complex(),
    day: new schema.Date(),
    wait: new schema.Timedelta(),
  },
});

export class Order extends Node<unknown> {
  declare address: { city: string } | null;
  declare number: number;
  override childConstraints = null;
  draft?: boolean = true;
  mail = { retries: 3, send: () => 'sent' };
  links: Link[] = [];
  amounts: unknown = null;
}
classImplements(Order, IOrder);
schema.createFieldProperties(Order, IOrder);
registerNodeType('sample.Order', Order, { version: 2 });

/** Its storage is no field, so loading cannot tell whether it is shared. */
const shelves = new WeakMap<object, Map<string, unknown>>();
export class Shelf extends plumbing(Adopt, Nodify, Storage) {
  constructor() {
    super();
    shelves.set(this, new Map([['sample', 1]]));
  }

  override get storage() {
    return shelves.get(this)!;
  }
}
registerNodeType('sample.Shelf', Shelf);

export class Remark extends Location {
  about: unknown = null;
}
registerNodeType('sample.Remark', Remark);

export const workflow = defineAnnotation('sample.workflow', () => ({ state: 'draft' }));
export const review = defineAnnotation<unknown[]>('sample.review', () => []);

/** A list with every key and tag that format 2 adds. `fixtures/format-2.json` holds it. */
export function sampleList(file: File = new File('a')): [Order, Node] {
  const order = Object.assign(new Order('order'), { uuid: 'u-order' });
  const other = Object.assign(new Node('other'), { uuid: 'u-other' });
  const [gone, shelf] = [new Node(), new Shelf()];
  shelf.delete('sample');
  order.update({ gone, shelf, files: new Directory().set('run.sh', file) });
  order.links = [new Link(other), new Link(gone)];
  order.delete('gone');
  delete order.draft;
  order.mail.retries = 5;
  order.address = schema.parse(IOrder, { address: { city: 'Köln' } }).address!;
  const input = { decimal: '1.5', fraction: '1/3', complex: '1+2j', day: '2024-02-29', wait: 'PT1H30M' };
  order.amounts = Object.values(schema.parse(IValues, input));

  const twice = ['twice'];
  const remark = Object.assign(new Remark(), { __parent__: order, __name__: 'remark', about: shelf });
  workflow.get(order).state = 'published';
  review.set(order, [remark, new Link(remark), new Link(other), order.mail, new Money(5n), twice, twice]);
  return [order, other];
}
