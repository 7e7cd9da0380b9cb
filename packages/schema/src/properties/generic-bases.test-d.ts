import { classImplements, defineInterface } from 'adaptree/interface';
import { TextLine, withFieldProperties } from 'adaptree/schema';
import { Node, OrderedNode, type AnyNode } from 'adaptree/tree';
import { Observer, type Observed } from 'adaptree/tree/observing';
import { expectTypeOf } from 'expect-type';

const ITitled = defineInterface('app.ITitled', { members: { title: new TextLine() } });

// A base keeps its type parameter, with its default, and its constructor.
export class Page extends withFieldProperties(Node, ITitled) {}
export class Folder extends withFieldProperties(OrderedNode, ITitled)<Page> {
  override set(key: string, page: Page): this {
    return super.set(key, page);
  }
}
const folder = new Folder('docs');
expectTypeOf(folder.get('a')).toEqualTypeOf<Page | undefined>();
expectTypeOf(folder.title).toBeString();
expectTypeOf(new Page().get('a')).toEqualTypeOf<AnyNode | undefined>();
new Node().set('docs', folder).set('home', new Page());
classImplements(Folder, ITitled);
classImplements(withFieldProperties(Node, ITitled), ITitled);
// @ts-expect-error a folder takes pages only
folder.set('a', new Node());
// @ts-expect-error a name is a string
new Folder(1);

// It can be handed on, and go through a second call.
const IDated = defineInterface('app.IDated', { members: { day: new TextLine() } });
export class Archive<Child> extends withFieldProperties(withFieldProperties(OrderedNode, ITitled), IDated)<Child> {}
const archive = new Archive<Page>();
expectTypeOf([archive.title, archive.day]).toEqualTypeOf<string[]>();
expectTypeOf(archive.at(0)).toEqualTypeOf<Page | undefined>();

export class Shelf extends withFieldProperties(Map, ITitled)<string, Page> {}
expectTypeOf(new Shelf().get('a')).toEqualTypeOf<Page | undefined>();
export class Bag extends withFieldProperties(Map, ITitled) {}
export class Team extends withFieldProperties(Observer, ITitled)<Observed & { age: number }> {}
expectTypeOf(new Team().at(0)!.age).toBeNumber();

abstract class Box<T> {
  static readonly kind = 'box';
  constructor(readonly content: T) {}
}
export class Crate extends withFieldProperties(Box, ITitled)<number> {}
expectTypeOf(new Crate(1).content).toBeNumber();
expectTypeOf(Crate.kind).toBeString();

// The subclass of an abstract class without type parameters can be used as it is.
abstract class Placed {
  static readonly kind = 'placed';
  constructor(readonly place: string) {}
}
expectTypeOf(new (withFieldProperties(Placed, ITitled))('Oslo').title).toBeString();
expectTypeOf(new (withFieldProperties(Object, ITitled))().title).toBeString();
