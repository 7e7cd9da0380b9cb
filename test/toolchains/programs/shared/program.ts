// A small content system with two tenants, which every toolchain runs.
import { getUtility, provideAdapter, provideUtility, withSite } from 'adaptree/component';
import { clone, copy, CopyError } from 'adaptree/copy';
import { alsoProvides, classImplements, defineInterface } from 'adaptree/interface';
import { getPath, IRoot, makeSite, registerLocationAdapters } from 'adaptree/location';
import * as schema from 'adaptree/schema';
import { deserialize, Node, registerNodeType, registerValueType, serialize, withTreeLock } from 'adaptree/tree';
import { Decimal } from 'decimal.js';
import { same } from './same.ts';

export const IProduct = defineInterface('shop.IProduct', {
  members: { title: new schema.TextLine({ maxLength: 20 }), price: new schema.Decimal({ min: 0 }) },
});
export const IOrder = defineInterface('shop.IOrder', {
  members: { count: new schema.Int({ min: 1 }), day: new schema.Date(), share: new schema.Rational() },
});
export const ILabel = defineInterface<string>('shop.ILabel');
export const ICurrency = defineInterface<string>('shop.ICurrency');

export class Product extends Node {
  title = 'Untitled';
  price = new Decimal(0);
}
classImplements(Product, IProduct);

registerLocationAdapters();
registerNodeType('shop.Product', Product);
registerValueType('shop.Decimal', Decimal, { write: String, read: (text) => new Decimal(text) });
provideUtility('EUR', { provided: ICurrency });
provideAdapter((product) => `${product.title}: ${product.price} ${getUtility(ICurrency)}`, {
  required: [IProduct],
  provided: ILabel,
});

export const root = new Node().set('paris', new Node()).set('tokyo', new Node());
alsoProvides(root, IRoot);
export const tokyo = makeSite(root.getOrThrow('tokyo'));
tokyo.registerUtility('JPY', { provided: ICurrency });

const products = ['paris', 'tokyo'].map((city) => {
  const product = Object.assign(new Product(), schema.parse(IProduct, new URLSearchParams('title=Tea&price=4.10')));
  root.getOrThrow(city).set('tea', product);
  return product;
});
const labels = ['Tea: 4.1 EUR', 'Tea: 4.1 JPY'];

class Safe {
  #code = 1;
  opens(code: number): boolean {
    return code === this.#code;
  }
}

function isRefusedByClone(value: object): boolean {
  try {
    clone(value);
    return false;
  } catch (error) {
    return error instanceof CopyError;
  }
}

/** What holds in every runtime. */
export function checkWithoutWaiting(): void {
  same(products.map(getPath), ['/paris/tea', '/tokyo/tea']);
  same(
    products.map((product) => withSite(product, () => ILabel(product))),
    labels,
  );
  same(copy(products[0]).__parent__, null);
  same(isRefusedByClone(new Safe()), true);

  const loaded = deserialize(serialize(products[0]), null, { as: Product });
  same([loaded.title, loaded.price.times(3)], ['Tea', '12.3']);

  const order = schema.parse(IOrder, new URLSearchParams('count=2&day=2026-03-04&share=1/3'));
  same([order.count, order.day.dayOfWeek, String(order.share)], [2, 3, '0.(3)']);
  const form = new FormData();
  for (const [name, text] of Object.entries({ title: 'Tea', price: '2' })) form.set(name, text);
  same(schema.parse(IProduct, form).price, '2');
  const { issues } = schema.standardSchema(IProduct)['~standard'].validate({ title: 'Tea', price: '-1' });
  same(issues?.[0]?.path, ['price']);
}

const pause = () => new Promise((resolve) => setTimeout(resolve, 1));

/** That, and what a server needs: requests that overlap each keep their site, and their lock. */
export async function check(): Promise<string> {
  checkWithoutWaiting();
  const respond = async (product: Product) => {
    await pause();
    return ILabel(product);
  };
  same(await Promise.all(products.map((product) => withSite(product, () => respond(product)))), labels);

  const inner = await withTreeLock(root, async () => {
    await pause();
    return withTreeLock(root, async () => 'taken again');
  });
  same(inner, 'taken again');
  return 'adaptree works';
}
