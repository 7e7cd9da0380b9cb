import { Components, getSite, provideHandler, resetGlobalSiteManager, withSite } from 'adaptree/component';
import { alsoProvides, verifyObject } from 'adaptree/interface';
import { makeSite } from 'adaptree/location';
import * as tree from 'adaptree/tree';
import {
  AttributesLifecycle,
  copyTo,
  CustomEvents,
  INode,
  Lifecycle,
  moveTo,
  Node,
  plumbing,
  rename,
} from 'adaptree/tree';
import { NodeAddedEvent, NodeCreatedEvent, NodeModifiedEvent, NodeMovedEvent, NodeReorderedEvent } from 'adaptree/tree';
import { expectSame, grow, thrownBy } from '../testing/helpers.js';

class Folder extends plumbing(Lifecycle, AttributesLifecycle, Node)<Folder> {}

const kindOf = (event: object) => event.constructor.name.replace(/^Node|Event$/g, '');
const CHANGES = [NodeMovedEvent, NodeModifiedEvent, NodeReorderedEvent];

function onAdded(handler: (node: Folder) => unknown) {
  return provideHandler((event) => handler(event.object as Folder), { required: [NodeAddedEvent] });
}

function recordMoves(): string[] {
  const log: string[] = [];
  provideHandler((event) => log.push(`${event.oldName}>${event.newName}`), { required: [NodeMovedEvent] });
  return log;
}

const manyChildren = (count: number) =>
  Array.from({ length: count }, (_, index) => [`n${index}`, new Folder()] as const);

beforeEach(() => resetGlobalSiteManager());

describe('a handler that changes the tree', () => {
  test('moveTo, copyTo and rename give the name that the node has afterwards', () => {
    provideHandler(({ object, newName }) => newName && rename(object as Folder, newName.toLowerCase()), {
      required: [NodeMovedEvent],
    });
    const [folder, page] = [new Folder(), new Folder('Page')];
    expect([moveTo(page, folder), copyTo(page, folder, 'Copy'), rename(page, 'Other')]).toEqual([
      'page',
      'copy',
      'other',
    ]);
  });

  test('every handler hears the changes in their order, and a nested one before its call returns', () => {
    const earlier = recordMoves();
    const seenOnReturn: string[] = [];
    onAdded((node) => {
      rename(node, node.name!.toUpperCase());
      seenOnReturn.push(later.at(-1)!);
    });
    const later = recordMoves();
    new Folder().update({ a: new Folder(), b: new Folder() });
    expect([earlier, seenOnReturn]).toEqual([
      ['null>a', 'null>b', 'a>A', 'b>B'],
      ['a>A', 'b>B'],
    ]);
    expect(later).toEqual(earlier);
  });

  test('a function that is registered for two events hears them in order too', () => {
    onAdded((node) => node.attrs.set('seen', true));
    const log: string[] = [];
    const record = (event: object) => log.push(kindOf(event));
    provideHandler(record, { required: [NodeAddedEvent] });
    provideHandler(record, { required: [NodeModifiedEvent] });
    grow(new Folder(), 'a');
    expect(log).toEqual(['Added', 'Modified']);
  });

  test('an error belongs to the call whose event failed, and later changes are heard as ever', () => {
    const finished: unknown[] = [];
    onAdded((node) => finished.push(node.attrs.set('seen', true).parent!.name));
    const log: string[] = [];
    const failing = (event: Partial<NodeMovedEvent>) => {
      if (event.newName === 'bad') throw new Error('failed');
      log.push(kindOf(event));
    };
    provideHandler(failing, { required: [NodeAddedEvent] });
    provideHandler(failing, { required: [NodeModifiedEvent] });
    const folder = new Folder();
    expect(() => grow(folder, 'bad')).toThrow('failed');
    grow(folder, 'good');
    expect([finished, log]).toEqual([
      ['bad', 'good'],
      ['Modified', 'Added', 'Modified'],
    ]);
  });

  test('a handler that disposes of itself hears no more of the same change', () => {
    const heard: unknown[] = [];
    const registration = onAdded((node) => {
      heard.push(node.name);
      registration.dispose();
    });
    new Folder().update(manyChildren(3));
    expect(heard).toEqual(['n0']);
  });

  test('thousands of nested changes keep their order, and the stack holds', () => {
    provideHandler((event) => event.oldName === null && rename(event.object as Folder, `${event.newName}!`), {
      required: [NodeMovedEvent],
    });
    const log = recordMoves();
    const children = manyChildren(5000);
    const folder = new Folder().update(children);
    expect(log.slice(0, 5000)).toEqual(children.map(([name]) => `null>${name}`));
    expect([log.length, [...folder.keys()].every((key) => key.endsWith('!'))]).toEqual([10_000, true]);
  });

  test('handlers that never stop are refused, and leave nothing waiting', () => {
    const endless = onAdded((node) => grow(node, 'more'));
    expect(() => grow(new Folder(), 'a')).toThrow('chain of 1,000 changes');
    endless.dispose();
    const log = recordMoves();
    grow(new Folder(), 'b');
    expect(log).toEqual(['null>b']);
  });
});

describe('in sites', () => {
  let root: Folder, a: Folder, b: Folder, log: string[];
  const listen = (registry: Components, name: string) => {
    for (const Event of CHANGES) {
      const record = (event: object) => log.push(`${name} ${kindOf(event)} in ${(getSite() as Folder)?.name}`);
      registry.registerHandler(record, { required: [Event] });
    }
  };
  beforeEach(() => {
    root = new Folder('root');
    [a, b] = grow(root, 'a', 'b') as [Folder, Folder];
    log = [];
    for (const site of [root, a, b]) listen(makeSite(site), site.name!);
  });

  test.each([
    ['another site', (fn: () => void) => withSite(a, fn)],
    ['no site', (fn: () => void) => fn()],
  ])('with %s current, events go to the site where they happen and those above', (_, within) => {
    within(() => {
      const [page] = grow(b, 'x', 'y');
      log.length = 0;
      grow(page!, 'secret');
      page!.attrs.set('title', 'Secret');
      b.moveFirst('y');
      b.delete('x');
    });
    expect(log).toEqual(
      ['Added', 'Modified', 'Reordered', 'Removed'].flatMap((kind) => [`root ${kind} in b`, `b ${kind} in b`]),
    );
  });

  test('a move is heard in both sites, and once above them, with its descendants', () => {
    const [page] = grow(a, 'page');
    grow(page!, 'leaf');
    const reached: string[] = [];
    for (const site of [root, a, b]) {
      makeSite(site).registerHandler((node) => reached.push(`${site.name} ${node.name}`), {
        required: [INode, NodeMovedEvent],
      });
    }
    log.length = 0;
    moveTo(page!, b);
    expect(log.toSorted()).toEqual(['a Moved in a', 'b Moved in b', 'root Moved in b']);
    expect(reached.toSorted()).toEqual(['a leaf', 'a page', 'b leaf', 'b page', 'root leaf', 'root page']);
  });

  test('the site is the one at the time of the step, though the same change moves on', () => {
    const [inner] = grow(a, 'inner');
    const [page] = grow(inner!, 'page');
    log.length = 0;
    b.update({ page: page!, inner: inner! });
    expect(log.filter((line) => line.startsWith('a '))).toHaveLength(2);
  });

  test('a current registry that is no site hears too, and a node in no site tells the current one', () => {
    const plain = new Components('plain');
    listen(plain, 'plain');
    withSite(plain, () => grow(b, 'x'));
    expect(log.map((line) => line.split(' ')[0]).toSorted()).toEqual(['b', 'plain', 'root']);
    log.length = 0;
    withSite(a, () => grow(new Folder(), 'x'));
    expect(log).toEqual(['root Added in a', 'a Added in a']);
  });
});

describe('NodeReorderedEvent', () => {
  test('is sent once for each change of order, and for nothing else', () => {
    const folder = new Folder();
    const [a] = grow(folder, 'a', 'b', 'c');
    const heard: string[] = [];
    provideHandler((event) => heard.push([...(event.object as Folder).keys()].join('')), {
      required: [NodeReorderedEvent],
    });
    folder.swap('a', 'c');
    folder.moveFirst('a');
    folder.moveFirst('a');
    folder.moveAfter('a', 'c');
    folder.insertFirst(new Folder('d'));
    rename(a!, 'e');
    folder.suppressEvents(() => folder.moveLast('d'));
    folder.moveBefore('d', 'b');
    expect(heard).toEqual(['cba', 'acb', 'cab', 'cedb']);
  });
});

describe('CustomEvents', () => {
  class Filed extends NodeAddedEvent {}
  class Refiled extends NodeMovedEvent {}
  class Born extends NodeCreatedEvent {}
  class Archive extends plumbing(CustomEvents, Lifecycle, Node) {}

  test('a node chooses the classes of its events, and the rest stay', () => {
    class Early extends Archive {
      override get events() {
        return { created: Born };
      }
    }
    const archive = Object.assign(new Archive(), { events: { added: Filed, moved: Refiled } });
    const log: string[] = [];
    for (const Event of [NodeMovedEvent, NodeCreatedEvent])
      provideHandler((event) => log.push(kindOf(event)), { required: [Event] });
    const page = new Early('a');
    moveTo(page, archive);
    rename(page, 'b');
    archive.detach('b');
    expect(log).toEqual(['Born', 'Filed', 'Refiled', 'Detached']);
    expect(new Archive().events.added).toBe(NodeAddedEvent);
  });

  test('what is not a class of that event is refused, and without the behavior `events` is a field like any other', () => {
    const archive = Object.assign(new Archive(), { events: { added: 'Filed' } });
    expect(() => archive.set('a', new Node())).toThrow('events.added');
    expectSame([archive.size, Object.assign(new Folder(), { events: 5 }).set('a', new Folder()).size], [0, 1]);
  });
});

test.each(['Created', 'Modified', 'Reordered', 'Moved', 'Added', 'Removed', 'Detached'])(
  'Node%sEvent meets its interface, and an empty object does not',
  (kind) => {
    const iface = tree[`INode${kind}Event`];
    expect(verifyObject(iface, new tree[`Node${kind}Event`](new Node(), null, null, null, null))).toBe(true);
    const impostor = {};
    alsoProvides(impostor, iface);
    expect(thrownBy(() => verifyObject(iface, impostor))?.message).toContain('"object" is missing');
  },
);
