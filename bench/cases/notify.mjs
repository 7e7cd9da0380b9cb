import { EventEmitter } from 'node:events';
import { checked, distinctClass, eight } from '../fixtures.mjs';

const classes = eight((index) => distinctClass(`Event${index}`, 'heard = 0;'));
const events = classes.map((Event) => new Event());
const handlers = [(event) => (event.heard = 1), (event) => (event.heard += 2), (event) => (event.heard += 4)];

function sending(send) {
  const operation = (i) => {
    send(i & 7);
    return events[i & 7];
  };
  return checked(operation, (event) => event.heard === 7);
}

export const title = 'notify, to 3 handlers';
export const comparisons = [['adaptree', ['EventEmitter'], 2]];

export const contenders = {
  async adaptree() {
    const { notify, provideHandler } = await import('adaptree/component');
    for (const Event of classes) for (const handler of handlers) provideHandler(handler, { required: [Event] });
    return sending((index) => notify(events[index]));
  },
  async EventEmitter() {
    const emitter = new EventEmitter();
    const names = classes.map(({ name }) => name);
    for (const name of names) for (const handler of handlers) emitter.on(name, handler);
    return sending((index) => emitter.emit(names[index], events[index]));
  },
};
