import { STATE_KINDS } from '@adaptree/tree/internal';
import { copy } from 'adaptree/copy';
import { deserialize, serialize } from 'adaptree/tree';
import { stateSamples } from './testing/state-samples.js';

// A kind without a sample fails here, and in the test of the same name in the store.
describe.each(STATE_KINDS)('the state of the kind %s', (kind) => {
  function given() {
    const { create, give, has } = stateSamples[kind];
    const node = create();
    expect(has(node)).toBe(false);
    give(node);
    return node;
  }

  test('is saved and loaded', () => {
    expect(stateSamples[kind].has(deserialize(serialize(given())))).toBe(true);
  });

  test("is in a deep copy, unless it is the original's alone", () => {
    const { has, inDeepCopy } = stateSamples[kind];
    expect(has(copy(given()))).toBe(inDeepCopy);
  });

  // Only nodes that hold their children by name have a shallow copy.
  if (kind === 'content') return;
  test("is in a shallow copy, unless it is the original's alone", () => {
    const { has, inCopy } = stateSamples[kind];
    expect(has(given().copy())).toBe(inCopy);
  });
});
