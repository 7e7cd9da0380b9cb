import { Components, withSite } from 'adaptree/component';
import { copyAllTo, copyTo, CustomEvents, Lifecycle, moveTo, Node, NodeAddedEvent, plumbing } from 'adaptree/tree';

class Folder extends plumbing(CustomEvents, Lifecycle, Node) {}

function addedDuring(fn) {
  const [registry, events] = [new Components(), []];
  registry.registerHandler((event) => events.push(event), { required: [NodeAddedEvent] });
  withSite(registry, fn);
  return events;
}

test('the event of a copy has its original, and no other has one', () => {
  const [a, b, target] = [new Folder(), new Folder(), new Folder()];
  new Folder().update({ a, b });
  const events = addedDuring(() => {
    copyTo(a, target);
    copyAllTo([b, a], target);
    target.set('plain', a.deepCopy());
    moveTo(target.detach('a'), target);
  });
  expect(events.map(({ original }) => [a, b].indexOf(original))).toEqual([0, 1, 0, -1, -1]);
});

test("so has an event of the parent's own class", () => {
  class Pasted extends NodeAddedEvent {
    constructor(object, parent, name, reason = 'none') {
      super(object, parent, name);
      this.reason = reason;
    }
  }
  const [original, target] = [new Folder('a'), Object.assign(new Folder(), { events: { added: Pasted } })];
  const [event] = addedDuring(() => copyTo(original, target));
  expect([event.constructor, event.reason, event.original === original]).toEqual([Pasted, 'none', true]);
});
