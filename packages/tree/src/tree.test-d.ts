import { provideHandler } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import {
  Adopt,
  Attributes,
  AttributesAlias,
  copyAllTo,
  CustomEvents,
  INodeAddedEvent,
  NodeAddedEvent,
  NodeReorderedEvent,
  DefaultInit,
  defineBehavior,
  deserialize,
  Lifecycle,
  lockTree,
  moveTo,
} from 'adaptree/tree';
import { Node, NodeAttributes, NodeChildValidate, Nodespaces, Nodify, OdictStorage, Order } from 'adaptree/tree';
import { OrderedNode, plumbing, withTreeLock, type AnyNode } from 'adaptree/tree';
import { Element } from 'adaptree/tree/dom';
import { Directory, File } from 'adaptree/tree/fs';
import { Item, MultiParent, Observed, Observer, WARN } from 'adaptree/tree/observing';
import { expectTypeOf } from 'expect-type';

const root = new OrderedNode('root');
root.set('foo', new Node());
expectTypeOf(root.getOrThrow('foo').path).toEqualTypeOf<(string | null)[]>();
// @ts-expect-error children are nodes by default
root.set('five', 5);

// A class has the members of its behaviors, and no others.
class Custom extends plumbing(
  Nodespaces,
  Attributes,
  Lifecycle,
  NodeChildValidate,
  Adopt,
  DefaultInit,
  Nodify,
  OdictStorage,
) {}
expectTypeOf(new Custom('a').suppressEvents(() => 1)).toBeNumber();
expectTypeOf(new Custom().get('a')).toEqualTypeOf<AnyNode | undefined>();
expectTypeOf(new Custom().deepCopy()).toEqualTypeOf<Custom>();
// @ts-expect-error it has no Order
new Custom().moveFirst('a');
expectTypeOf(new (plumbing(Nodify, OdictStorage))().get('a')).toBeUnknown();

// A node class can state the type of its children.
class Page extends Node {
  text = '';
  declare attrs: NodeAttributes & { title: string };
  override attributeAccessForAttrs = true;
}
class Folder extends OrderedNode<Page | Folder> {
  override childConstraints = [Page, Folder];
  override set(key: string, child: Page | Folder): this {
    return super.set(key.trim(), child);
  }
  @lockTree async count(extra: number) {
    return this.size + extra;
  }
}
const folder = new Folder();
expectTypeOf(folder.at(0)).toEqualTypeOf<Page | Folder | undefined>();
expectTypeOf(folder.pop('a', 5 as const)).toEqualTypeOf<Page | Folder | 5>();
expectTypeOf(folder.acquire(Page)).toEqualTypeOf<Page | undefined>();
expectTypeOf(folder.count(1)).toEqualTypeOf<Promise<number>>();
expectTypeOf([...folder.filteredValues(defineInterface<{ words: number }>('app.ISize'))][0]!.words).toBeNumber();
// @ts-expect-error a plain node is neither
folder.insertLast(new Node());
root.set('folder', folder).set('directory', new Directory());
moveTo(new Page(), folder);
moveTo(new File(), new Directory());
expectTypeOf(withTreeLock(folder, async () => 1)).toEqualTypeOf<Promise<number>>();
expectTypeOf(deserialize('', null, { as: Folder })).toEqualTypeOf<Folder>();
expectTypeOf(deserialize('', folder)).toEqualTypeOf<AnyNode>();

// A behavior sees what it requires, and adds its own members.
const Counted = defineBehavior(
  'Counted',
  { requires: [Order] },
  (Base) =>
    class extends Base {
      writes = 0;
      override set(key: string, child: unknown): this {
        this.writes++;
        return super.set(key, child);
      }
      title(): string {
        return this.firstKey ?? '';
      }
    },
);
class Book extends plumbing(Counted, Order, Nodify, OdictStorage)<Page> {
  override title(): string {
    return super.title() + this.writes;
  }
}
expectTypeOf(new Book().set('a', new Page()).writes).toBeNumber();
expectTypeOf(new Book().get('a')).toEqualTypeOf<Page | undefined>();
expectTypeOf(new Book().at(0)).toEqualTypeOf<Page | undefined>();

const Trimmed = defineBehavior(
  'Trimmed',
  {},
  (Base) =>
    class extends Base {
      override set(key: string, child: unknown): this {
        return super.set(key.trim(), child);
      }
    },
);
// @ts-expect-error a behavior that only wraps methods leaves their types alone
new (plumbing(Trimmed, Nodify, OdictStorage))<Page>().set('a', 5);

expectTypeOf(new Directory('.').get('a')).toEqualTypeOf<Directory | File | undefined>();
expectTypeOf(new Element('p').appendChild('text')).toEqualTypeOf<Element>();

const observer = new Observer({ name: 'top' }, new Item(), new Observed());
observer.addItems(new Item(), { position: 0 });
expectTypeOf(new Observer<Item>().getItems('a', 0)).toEqualTypeOf<Item[]>();
new Observer({ name: 'empty' }).addItems(new Item({ name: 'a' }, new Item()), new Observed());
MultiParent.level = false;
// @ts-expect-error it cannot be WARN
observer.setLevel(MultiParent, WARN);
// @ts-expect-error exactly one destination
observer.moveItems([0], { before: 1, after: 2 });

// Behaviors can be stacked on a ready-made class.
class Loud extends plumbing(Lifecycle, AttributesAlias, Node)<Page> {}
expectTypeOf(new Loud('a').suppressEvents(() => 1)).toBeNumber();
expectTypeOf(new Loud().at(0)).toEqualTypeOf<Page | undefined>();
expectTypeOf(new Loud().attributes.size).toBeNumber();
expectTypeOf(new Loud()).toExtend<Node<Page>>();
expectTypeOf(new (plumbing(Lifecycle, OrderedNode))().get('a')).toEqualTypeOf<AnyNode | undefined>();
expectTypeOf(new (plumbing(Counted, OrderedNode))().writes).toBeNumber();
// @ts-expect-error its children are pages
new Loud().set('a', new Node());
// @ts-expect-error the class goes last
plumbing(Node, Lifecycle);

// Names that optional behaviors use stay free for a user's class.
export class Product extends plumbing(Lifecycle, Node) {
  attributes = ['red'];
  events = 5;
}

expectTypeOf(copyAllTo([new Page(), new File()], folder)).toEqualTypeOf<string[]>();
copyAllTo(folder.values(), new Loud());
// @ts-expect-error it takes a list
copyAllTo(new Page(), folder);

provideHandler((event) => expectTypeOf(event).toEqualTypeOf<NodeReorderedEvent>(), { required: [NodeReorderedEvent] });
provideHandler((event) => event.newName?.trim(), { required: [INodeAddedEvent] });

class Filed extends NodeAddedEvent {}
export class Archive extends plumbing(CustomEvents, Lifecycle, Node) {
  override events = { added: Filed };
}
export class EarlyArchive extends plumbing(CustomEvents, Lifecycle, Node) {
  override get events() {
    return { added: Filed };
  }
}
// @ts-expect-error it is not the class of an addition
new (plumbing(CustomEvents, Lifecycle, Node))().events = { added: NodeReorderedEvent };
