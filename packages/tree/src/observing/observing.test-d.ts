import { Item, Observed, Observer, type AnySelector, type Destination } from 'adaptree/tree/observing';

const observer = new Observer(new Observed('a'), new Item('b', new Observed({ name: 'c' })));
observer.moveItems('b', 'c', 0, { before: 'a' });
observer.moveItems(['b', 'c'], { distance: 1 });
// @ts-expect-error: a destination is required
observer.moveItems('b', 'c');

export class WithTwoParameters extends Observer {
  override moveItems(selectors: AnySelector | readonly AnySelector[], to: Destination): void {
    super.moveItems(selectors, to);
  }
}
export const move: (selectors: AnySelector[], to: Destination) => void = observer.moveItems.bind(observer);
export const asObserver: Observer = new WithTwoParameters();
