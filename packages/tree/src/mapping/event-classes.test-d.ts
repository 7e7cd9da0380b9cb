import { ObjectEvent, provideHandler } from 'adaptree/component';
import type { Placed } from 'adaptree/location';
import {
  INodeAddedEvent,
  Node,
  NodeAddedEvent,
  NodeModifiedEvent,
  NodeMovedEvent,
  NodeRemovedEvent,
  type NodeEventClasses,
} from 'adaptree/tree';
import { expectTypeOf } from 'expect-type';

class Page extends Node {
  title = '';
}

provideHandler(
  (event) => {
    expectTypeOf(event.object.__name__).toEqualTypeOf<string | null | undefined>();
    expectTypeOf(event.object).toExtend<Placed>();
    expectTypeOf(event.newParent).toEqualTypeOf<Placed>();
    expectTypeOf(event.original).toEqualTypeOf<Placed | undefined>();
  },
  { required: [INodeAddedEvent] },
);
provideHandler((event) => expectTypeOf(event.oldParent).toEqualTypeOf<Placed>(), { required: [NodeRemovedEvent] });
provideHandler((event) => expectTypeOf(event.object).toEqualTypeOf<Placed>(), { required: [NodeModifiedEvent] });

// Programs that take these members for unknown, and narrow or assert them.
export function narrow(event: NodeMovedEvent, anything: unknown): unknown[] {
  return [
    (event.object as Page).title,
    (event.object as { title: string }).title,
    (event.object as string).length,
    (event.object as number).toFixed(),
    (event.newParent as Page | null)?.title,
    (event.oldParent as { title: string }).title,
    event.object instanceof Page && event.object.title,
    typeof event.object === 'string' && event.object.length,
    event.object === anything || event.object === 5,
    new NodeMovedEvent(anything, anything, null, anything, null),
    new NodeAddedEvent(1, {}, 'one'),
  ];
}

export class PageAdded extends NodeAddedEvent {
  declare readonly object: Page;
}

// An event that has nothing but its object need not extend ours.
class Touched extends ObjectEvent {}
export const classes: Partial<NodeEventClasses> = { created: Touched, modified: Touched, reordered: Touched };
