import { Indexer } from '../catalog/indexer.js';
import { Deadline } from '../engines/deadline.js';
import { setUp } from '../set-up/set-up.js';
import type { Admission } from './admission.js';
import type { TransactionHost } from './host.js';
import { runTransaction } from './retrying.js';
import { StoreTransaction } from './transaction.js';
import { readTables } from './upkeep.js';

/** Its batches are transactions like any other, so records are read in their sites. */
export function createIndexer(host: TransactionHost, admission: Admission): Indexer {
  const { engine, indexes, registry, report } = host;
  return new Indexer({
    indexes,
    report,
    run(mode, work) {
      const terms = { isRead: mode === 'read', deadline: new Deadline(Infinity) };
      return registry.run(() => runTransaction(host, (tx) => work(StoreTransaction.sessionOf(tx)), terms));
    },
    readTables: (work) => readTables(host, (sql) => work({ ...sql, indexes })),
    changeSettings: (change) => setUp(engine, { upgrade: false, changes: [change], plant: undefined }),
    inBackground: (work) => registry.runOutsideRequests(() => admission.run('store.reindex()', work)),
  });
}
