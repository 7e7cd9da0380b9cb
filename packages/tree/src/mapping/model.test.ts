import fc from 'fast-check';
import { moveTo, Node, rename, TreeError } from 'adaptree/tree';
import { expectSame, thrownBy } from '../testing/helpers.js';

const COUNT = 9;
const NAMES = ['a', 'b', 'c', 'd', 'constructor'];
const OPERATIONS = [
  'set',
  'set',
  'set',
  'update',
  'delete',
  'insertBefore',
  'insertAfter',
  'insertFirst',
  'insertLast',
  'moveBefore',
  'moveAfter',
  'moveFirst',
  'moveLast',
  'swap',
  'rename',
  'moveTo',
  'uuid',
] as const;
const id = fc.nat(COUNT - 1);
const name = fc.constantFrom(...NAMES);
const steps = fc.array(fc.tuple(fc.constantFrom(...OPERATIONS), fc.nat(3), id, id, name, name), {
  minLength: 30,
  maxLength: 120,
});

/** Each node's children as a plain array of keys and numbers. */
class Model {
  children: [string, number][][] = Array.from({ length: COUNT }, () => []);
  uuids = Array.from({ length: COUNT }, (_, index) => `u${index}`);

  parent = (node: number) => this.children.findIndex((list) => list.some(([, child]) => child === node));
  line = (node: number): number[] => (node < 0 ? [] : [node, ...this.line(this.parent(node))]);
  tree = (node: number) =>
    this.uuids.map((_, each) => each).filter((each) => this.line(each).at(-1) === this.line(node).at(-1));
  place(parent: number, key: string): number {
    const index = this.children[parent]!.findIndex(([each]) => each === key);
    if (index < 0) throw new Error('refused');
    return index;
  }
  has = (parent: number, key: string) => this.children[parent]!.some(([each]) => each === key);

  /** Stores a child in a gap, or else in the place of its key or at the end. */
  set(parent: number, key: string, child: number, gap?: number): void {
    if (this.line(parent).includes(child) || (gap !== undefined && this.has(parent, key))) throw new Error('refused');
    const entry: [string, number] = [key, child];
    const list = this.children[parent]!;
    if (this.has(parent, key)) list[this.place(parent, key)] = entry;
    else list.splice(gap ?? list.length, 0, entry);
    this.children = this.children.map((each) => each.filter((other) => other === entry || other[1] !== child));
    this.checkUuids(parent);
  }

  move(parent: number, key: string, gap: number): void {
    const list = this.children[parent]!;
    const old = list[this.place(parent, key)]!;
    this.children[parent] = list.toSpliced(gap, 0, [...old]).filter((each) => each !== old);
  }

  checkUuids(node: number): void {
    const tree = this.tree(node);
    if (new Set(tree.map((each) => this.uuids[each])).size < tree.length) throw new Error('refused');
  }
}

test('ordered nodes agree with plain arrays after every step, refused ones too', () => {
  const outcomes = new Set<string>();
  fc.assert(
    fc.property(steps, (list) => {
      const model = new Model();
      const nodes = model.uuids.map((uuid) => Object.assign(new Node(), { uuid }));
      for (const [operation, p, c, d, key, other] of list) {
        const [parent, child] = [nodes[p]!, nodes[c]!];
        const size = model.children[p]!.length;
        const at = (each: string) => model.place(p, each);
        const own = model.children[model.parent(c)]?.find((entry) => entry[1] === c)?.[0];
        const ways: Record<string, [() => unknown, () => unknown]> = {
          set: [() => parent.set(key, child), () => model.set(p, key, c)],
          update: [
            () =>
              parent.update([
                [key, child],
                [other, nodes[d]!],
              ]),
            () => [model.set(p, key, c), model.set(p, other, d)],
          ],
          delete: [() => parent.pop(key), () => model.children[p]!.splice(at(key), 1)],
          insertBefore: [() => parent.insertBefore(child, other, key), () => model.set(p, key, c, at(other))],
          insertAfter: [() => parent.insertAfter(child, other, key), () => model.set(p, key, c, at(other) + 1)],
          insertFirst: [() => parent.insertFirst(child, key), () => model.set(p, key, c, 0)],
          insertLast: [() => parent.insertLast(child, key), () => model.set(p, key, c, size)],
          moveBefore: [() => parent.moveBefore(key, other), () => model.move(p, key, at(other))],
          moveAfter: [() => parent.moveAfter(parent.getOrThrow(key), other), () => model.move(p, key, at(other) + 1)],
          moveFirst: [() => parent.moveFirst(key), () => model.move(p, key, 0)],
          moveLast: [() => parent.moveLast(key), () => model.move(p, key, size)],
          swap: [
            () => parent.swap(key, other),
            () => {
              const [entries, i, j] = [model.children[p]!, at(key), at(other)];
              [entries[i], entries[j]] = [entries[j]!, entries[i]!];
            },
          ],
          rename: [
            () => rename(child, key),
            () => own === key || model.set(model.parent(c), key, c, model.place(model.parent(c), own!)),
          ],
          moveTo: [
            () => moveTo(child, parent, key),
            () => {
              let free = key;
              for (let number = 2; model.has(p, free) && !(free === own && model.parent(c) === p);)
                free = `${key}-${number++}`;
              model.set(p, free, c);
            },
          ],
          uuid: [() => (child.uuid = `u${d}`), () => [(model.uuids[c] = `u${d}`), model.checkUuids(c)]],
        };
        const before = { children: model.children.map((each) => [...each]), uuids: [...model.uuids] };
        const isRefused = !!thrownBy(ways[operation]![1]);
        if (isRefused) Object.assign(model, before);
        const error = thrownBy(ways[operation]![0]);
        expect(error && error instanceof TreeError).toBe(isRefused || undefined);
        outcomes.add(error?.name ?? operation);

        nodes.forEach((node, index) => {
          const entries = model.children[index]!;
          const keys = entries.map(([each]) => each);
          expectSame(
            [...node].flat(),
            entries.flatMap(([each, number]) => [each, nodes[number]]),
          );
          expectSame(
            [node.parent, node.path.length, node.firstKey, node.lastKey],
            [nodes[model.parent(index)] ?? null, model.line(index).length, keys[0], keys.at(-1)],
          );
          entries.forEach(([each, number], place) => {
            const actual = [
              nodes[number]!.name,
              node.indexOf(each),
              node.at(place),
              node.prevKey(each),
              node.nextKey(each),
            ];
            expectSame(actual, [each, place, nodes[number], keys[place - 1], keys[place + 1]]);
          });
          const tree = model.tree(index);
          expectSame(
            [node.index.size, ...tree.map((each) => node.node(model.uuids[each]!))],
            [tree.length, ...tree.map((each) => nodes[each])],
          );
        });
      }
    }),
  );
  const refusals = ['KeyError', 'NameTakenError', 'TreeCycleError', 'UuidClashError', 'UnsupportedOperationError'];
  expect(outcomes).toEqual(new Set([...OPERATIONS, ...refusals]));
});
