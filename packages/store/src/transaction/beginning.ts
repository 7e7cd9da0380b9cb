import type { Deadline } from '../engines/deadline.js';
import type { Connection, Mode } from '../engines/engine.js';
import type { TransactionHost } from './host.js';

/** A transaction of the database, which has read the root. It is there at once if it need not wait. */
export function begin(
  { engine, layouts, waiters }: TransactionHost,
  mode: Mode,
  deadline: Deadline,
): Connection | Promise<Connection> {
  waiters.makeRoom(1);
  const beginning = engine.begin(mode, deadline, layouts.firstStatement);
  if (!(beginning instanceof Promise)) return beginning;
  return deadline.waitFor(beginning).catch((error) => {
    // Its turn may still come.
    beginning.then(
      (connection) => connection.release(),
      () => {},
    );
    throw error;
  });
}
