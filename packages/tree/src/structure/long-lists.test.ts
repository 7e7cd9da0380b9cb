import { NodeAttributes } from 'adaptree/tree';

test('thousands of children keep their positions as the list grows, is shuffled, empties and grows again', () => {
  let seed = 1;
  const below = (limit: number) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % limit;
  };
  const node = new NodeAttributes();
  const model: string[] = [];
  const check = () => {
    expect([...node.keys()].join()).toBe(model.join());
    expect(model.every((key, index) => node.indexOf(key) === index && node.at(index) === `of ${key}`)).toBe(true);
    expect([node.at(model.length), node.at(-model.length - 1)]).toEqual([undefined, undefined]);
  };

  for (const size of [6000, 100]) {
    for (let count = 0; count < size; count++) {
      const [key, index] = [`k${count}`, below(count + 1)];
      if (index === count) node.set(key, `of ${key}`);
      else node.insertBefore(`of ${key}`, model[index]!, key);
      model.splice(index, 0, key);
    }
    check();
    for (let count = 0; count < size; count++) {
      const [key] = model.splice(below(size), 1);
      node.moveFirst(key!);
      model.unshift(key!);
    }
    check();
    while (model.length > 0) {
      node.delete(model.splice(below(model.length), 1)[0]!);
      if (model.length % 2000 === 0 || model.length === 30) check();
    }
  }
});
