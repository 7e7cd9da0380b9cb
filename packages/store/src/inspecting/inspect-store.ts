import { checkFunction } from '@adaptree/interface/internal';
import { Deadline } from '../engines/deadline.js';
import { withLayout } from '../tables/layout.js';
import { Activity } from '../transaction/activity.js';
import { begin } from '../transaction/beginning.js';
import type { TransactionHost } from '../transaction/host.js';
import type { Inspector } from '../types.js';
import { RowInspector } from './inspector.js';

/** Like the function of a read, `fn` runs once, so it may print what it finds. */
export async function inspectStore<T>(
  host: TransactionHost,
  fn: (inspector: Inspector) => T | PromiseLike<T>,
): Promise<T> {
  checkFunction(fn, 'store.inspect: the function');
  const connection = await begin(host, 'read', new Deadline(Infinity));
  try {
    const { layout } = await host.layouts.begin(connection, connection.firstRows);
    const inspector = new RowInspector(withLayout(connection, layout));
    return await new Activity(host, 'inspect').run(async () => fn(inspector));
  } finally {
    connection.release();
  }
}
