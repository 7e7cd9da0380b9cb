// Stored sites whose plugins write down what happens to them, and start when the test says so.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { definePlugin, getUtility } from 'adaptree/component';
import { defineInterface } from 'adaptree/interface';
import { folder, page, site } from './content.js';
import { afterTest, signal } from './engines.js';

export const IName = defineInterface('test.IName');

/** The sites `/acme`, `/beta` and `/plain/gamma`. */
export const tenants = () =>
  folder({ acme: site({ page: page('A') }), beta: site({ page: page('B') }), plain: folder({ gamma: site() }) });

/** Each site's plugin registers its name and title as a utility. `onStart(label)` is awaited in its start. */
export function watchedPlugins(onStart = (_label) => {}) {
  const log = [];
  const plugins = (copy) => {
    const label = `${copy.name} ${copy.title}`.trim();
    const start = async () => {
      log.push(`start ${label}`);
      await onStart(label);
      return () => void log.push(`stop ${getUtility(IName)}`);
    };
    return [definePlugin('name', (registry) => void registry.registerUtility(label, { provided: IName }), { start })];
  };
  /** What has happened since it was last asked. No transaction waits for a stop. */
  const news = () => nextTurn().then(() => log.splice(0));
  return { plugins, log, news };
}

/** Plugins of which acme's do not start until `letStart` is called. */
export function slowAcme() {
  const mayStart = signal();
  const watched = watchedPlugins((label) => (label.startsWith('acme') ? mayStart.fired : undefined));
  return { ...watched, letStart: mayStart.fire };
}

export const nameAt = (store, path) => store.read(async (tx) => getUtility(IName, '', await tx.traverse(path)));

export const retitle = (store, path, title) =>
  store.transaction(async (tx) => void ((await tx.traverse(path)).title = title));

export async function until(condition) {
  while (!condition()) await nextTurn();
}

/** Time goes on as ever, and the test can skip ahead. */
export function skippableTime() {
  jest.useFakeTimers({
    advanceTimers: true,
    doNotFake: ['nextTick', 'setImmediate', 'clearImmediate', 'queueMicrotask', 'performance', 'hrtime', 'Date'],
  });
  afterTest(() => jest.useRealTimers());
  return (milliseconds) => jest.advanceTimersByTimeAsync(milliseconds);
}
