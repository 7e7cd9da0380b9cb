import type { Class } from '@adaptree/interface';
import { isOurNodeClass, ownerOf, specOf, type Spec } from '@adaptree/interface/internal';

/** An interface or a class. */
type Step = Pick<Spec, 'iface' | 'owner'>;

export function specName({ iface, owner }: Step): string {
  return (iface ?? owner)?.name || 'an anonymous class';
}

/** As much of an object's resolution order as tells the user something. `required` is what the candidates name. */
export function namesInOrder(object: unknown, required: ReadonlySet<Step>): string[] {
  const { order } = specOf(object);
  // Mixins make many classes without a name.
  const isNamed = (step: Step): boolean => required.has(step) || Boolean((step.iface ?? step.owner)?.name);
  if (!order.some(({ owner }) => isOurNodeClass(owner))) return order.filter(isNamed).map(specName);

  const named = withUndeclaredClasses(order, object as object).filter(isNamed);
  const telling = named.filter((step) => required.has(step) || !isOurs(step));
  return (telling.length > 0 ? telling : named.slice(0, 1)).map(specName);
}

function isOurs({ iface, owner }: Step): boolean {
  return iface ? iface.id.startsWith('adaptree.') : isOurNodeClass(owner) || owner === Object;
}

/** A subclass that declares nothing may have no place in the order, as it adds nothing to a lookup. */
function withUndeclaredClasses(order: readonly Step[], object: object): Step[] {
  const firstClass = order.findIndex(({ owner }) => owner);
  const declared = new Set(order.map(({ owner }) => owner?.prototype));
  const undeclared: Class[] = [];
  for (let each = Object.getPrototypeOf(object); each && !declared.has(each); each = Object.getPrototypeOf(each)) {
    const owner = ownerOf(each);
    if (owner) undeclared.push(owner);
  }
  return order.toSpliced(firstClass, 0, ...undeclared.map((owner) => ({ iface: undefined, owner })));
}
