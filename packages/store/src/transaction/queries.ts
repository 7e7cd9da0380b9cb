// What the catalog's calls need of a transaction.
import type { Asker } from '../catalog/querying/calls.js';
import { checkLocation } from './arguments.js';
import type { Session } from './session.js';
import { placeAt } from './within.js';

export function askerOf(session: Session): Asker {
  const { tree } = session;
  const idOf = (node: unknown, argument: string): string | undefined => tree.idOf(checkLocation(tree, node, argument));
  return {
    session,
    identity: session.viewer?.identity,
    idOf,
    async idAt(given, argument) {
      const place = await placeAt(session, given, argument);
      return place && tree.idOf(place);
    },
  };
}

/** The nodes of a page that may be handed out. A list may have changed while the query waited. */
export function shown(session: Session, nodes: readonly object[]): object[] {
  return nodes.filter(session.look());
}
