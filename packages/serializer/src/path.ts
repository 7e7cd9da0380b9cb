import { describe } from '@adaptree/interface/internal';
import { parentsOf } from '@adaptree/tree/internal';
import { SerializationError } from './errors.js';

/** How a value was reached: a node of the tree, or a step from another place. It is spelled out only for an error. */
export type Path =
  { readonly node: object; readonly top: object | undefined } | { readonly from: Path; readonly step: unknown };

function pathOf(node: object, top: object | undefined): string {
  const names: unknown[] = [];
  const seen = new Set<object>();
  for (let each: object | undefined = node; each && each !== top && !seen.has(each); [each] = parentsOf(each)) {
    seen.add(each);
    names.push((each as { __name__?: unknown }).__name__ ?? '?');
  }
  return `/${names.reverse().join('/')}`;
}

export function formatPath(path: Path): string {
  const steps: string[] = [];
  let here = path;
  for (; 'from' in here; here = here.from) {
    const { step } = here;
    steps.push(typeof step === 'string' && /^[a-z_$][\w$]*$/i.test(step) ? `.${step}` : `[${describe(step)}]`);
  }
  const within = steps.reverse().join('').replace(/^\./, ' ');
  return pathOf(here.node, here.top) + within;
}

export function refusal(path: Path, reason: string, options?: ErrorOptions): SerializationError {
  return new SerializationError(formatPath(path), reason, options);
}
