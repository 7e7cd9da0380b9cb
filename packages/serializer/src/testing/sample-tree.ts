import { alsoProvides, defineInterface } from 'adaptree/interface';
import { IRoot, Location, makeSite } from 'adaptree/location';
import { createFieldProperties, TextLine } from 'adaptree/schema';
import { Node, registerMarker, registerNodeType, registerValueType } from 'adaptree/tree';
import { Document, Element } from 'adaptree/tree/dom';
import { Directory, File } from 'adaptree/tree/fs';
import { Item, Observer } from 'adaptree/tree/observing';

export const IPublic = defineInterface('sample.IPublic');
const IPage = defineInterface('sample.IPage', { members: { title: new TextLine({ maxLength: 20 }) } });

export class Page extends Node<unknown> {
  declare title: string;
  override childConstraints = null;
  views: unknown = 0;
}
createFieldProperties(Page, IPage);

export class Money {
  constructor(readonly cents: bigint) {}
}

registerMarker(IPublic);
registerNodeType('sample.Page', Page);
registerValueType('sample.Money', Money, { write: ({ cents }) => `${cents}`, read: (text) => new Money(BigInt(text)) });

/** A tree with every key and tag of format 1. `fixtures/format-1.json` holds it. */
export function sampleTree(): Page {
  const root = Object.assign(new Page('root'), { uuid: 'u-root', title: 'Home', views: 3 });
  const about = Object.assign(new Node(), { uuid: 'u-about' });
  const [shared, marked] = [['shared'], { city: 'Köln' }];
  alsoProvides(root, IRoot);
  alsoProvides(about, IPublic);
  alsoProvides(marked, IPublic);
  makeSite(about);

  const [first, second] = [new Item({ name: 'twin' }), new Item({ name: 'twin' })];
  const observer = new Observer({ nameConflict: false, multiParent: false }, first, second);
  observer.moveItems(second, { position: 0 });
  observer.addItems(new Item({ name: 'other', multiParent: false }, first));

  root.update({
    about,
    place: new Location(),
    document: new Document().appendChild(new Element('p', { class: 'lead' }).appendChild('Hello')),
    observer,
    files: new Directory().set('a.txt', new File('a')),
    number: 1.5,
  });
  root.attrs.update({
    simple: [null, true, 'text', undefined, NaN, Infinity, -Infinity, -0, 2n ** 70n],
    objects: [{ node: 0 }, Object.assign(Object.create(null), { a: 1 }), new Map([[1, new Set([2])]]), marked],
    leaves: [new Date(86_400_000), /a+/gi, new URL('https://example.org/a'), Uint8Array.of(1, 2), Buffer.from('b')],
    special: [shared, shared, Object.freeze([1]), new Money(250n), IPublic, Page, about],
  });
  return root;
}
