// The first content of a store is a commit like any other, on the connection that has made the tables.
import { parentOf } from '@adaptree/component/internal';
import { alsoProvides } from '@adaptree/interface';
import { badArgument, realLocation } from '@adaptree/interface/internal';
import { ILocation, IRoot } from '@adaptree/location';
import { checkNameLength } from '../commit/drafting.js';
import { Deadline } from '../engines/deadline.js';
import type { Connection } from '../engines/engine.js';
import { SiteLoans } from '../sites/site-loans.js';
import type { Layout } from '../tables/layout.js';
import { Attempt } from './attempt.js';
import type { TransactionHost } from './host.js';
import { runAfterCommit } from './retrying.js';

/** The caller commits, and then calls the result, which runs the `afterCommit`s. */
export async function plant(
  host: TransactionHost,
  connection: Connection,
  layout: Layout,
  given: unknown,
): Promise<() => Promise<void>> {
  if (!ILocation.providedBy(given) || parentOf(given) !== null) {
    throw badArgument('What the option `root` gives', 'a node that has no parent', given);
  }
  const root = realLocation(given);
  checkNameLength(root.__name__ ?? '', root);
  if (!IRoot.providedBy(root)) alsoProvides(root, IRoot);
  const attempt = new Attempt(
    host,
    connection,
    { isRead: false, deadline: new Deadline(Infinity) },
    new SiteLoans(host.sites),
  );
  try {
    await attempt.plant(layout, root);
  } finally {
    // None of its sites is a stored one, whose plugins a hook would have to keep at work.
    attempt.hooks.releaseSites();
  }
  return () => runAfterCommit(attempt);
}
