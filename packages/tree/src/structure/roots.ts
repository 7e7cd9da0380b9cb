import { directlyProvidedBy, directlyProvides } from '@adaptree/interface';
import { unwrap } from '@adaptree/interface/internal';
import { IRoot } from '@adaptree/location';
import { onRefusal } from './change.js';

/**
 * Takes `IRoot` from a node that is given a parent, as paths would otherwise skip its new place.
 * What its class implements stays, and so does the mark of a proxy's target, which has not moved.
 */
export function ceaseToBeRoot(node: object): void {
  if (!IRoot.providedBy(node) || unwrap(node) !== node) return;
  const declared = directlyProvidedBy(node);
  directlyProvides(node, ...declared.filter((iface) => !iface.isOrExtends(IRoot)));
  onRefusal(() => directlyProvides(node, ...declared));
}
