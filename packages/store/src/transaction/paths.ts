import { parentOf } from '@adaptree/component/internal';
import { abridge, checkOptions, describe, specOf, wantedBy } from '@adaptree/interface/internal';
import { LocationError } from '@adaptree/location';
import { segmentsOf, unescapeName } from '@adaptree/location/internal';
import { bearerOf } from '../nodes/look.js';
import type { PathOptions } from '../types.js';
import { loadChild, loadedChildOf } from './calls.js';
import type { Session } from './session.js';

/** Where a path leads, or how to say that it leads nowhere. */
export type Outcome = { readonly found: unknown } | { readonly createError: () => LocationError };

/** A place that a path has come to. */
interface Stop {
  readonly here: unknown;
  /** The node whose lists it goes by. */
  readonly bearer: object;
  /** The index of the segment that leads on from here, if any does. */
  next: number | undefined;
}

function missAt(segments: readonly string[], { here, next }: Stop, problem: () => string): Outcome {
  return {
    createError() {
      const [whole, resolved] = [segments, segments.slice(0, next)].map((part) => `/${part.join('/')}`);
      const message = `Could not traverse ${describe(whole)}: ${abridge(resolved!)} ${problem()}.`;
      return new LocationError(
        message,
        here,
        resolved!,
        next === undefined ? undefined : unescapeName(segments[next]!),
      );
    },
  };
}

/** It is reported at the last stop that is visible, as if nothing lay beyond. */
function miss(session: Session, segments: readonly string[], stops: readonly Stop[]): Outcome {
  const shows = session.look();
  const stop = stops.findLast(({ bearer }) => shows(bearer)) ?? stops[0]!;
  const { next } = stop;
  return missAt(segments, stop, () =>
    next === undefined ? 'is hidden' : `has no ${describe(unescapeName(segments[next]!))}`,
  );
}

function namesAfter(segments: readonly string[], index: number): string[] {
  const turn = segments.indexOf('..', index);
  const rest = segments.slice(index + 1, turn < 0 ? undefined : turn);
  return rest.filter((segment) => segment !== '.').map(unescapeName);
}

export async function followPath(
  session: Session,
  path: string | readonly string[],
  options: PathOptions,
): Promise<Outcome> {
  const segments = segmentsOf(path);
  checkOptions(options, 'The options', ['as']);
  const wanted = wantedBy(options);
  const root = session.tree.root!.node;
  let stop: Stop = { here: root, bearer: root, next: undefined };
  const stops = [stop];
  // Where `..` leads from a child that does not know its parent.
  const trail: Stop[] = [];

  for (const [index, segment] of segments.entries()) {
    const { here, bearer } = stop;
    if (segment === '.' || (segment === '..' && here === root)) continue;
    stop.next = index;
    if (segment === '..') {
      // Getting out would tell that it is there.
      if (!session.look()(bearer)) return miss(session, segments, stops);
      const cameFrom = trail.pop();
      const parent = parentOf(here) ?? cameFrom?.here;
      stop = { here: parent, bearer: cameFrom?.bearer ?? root, next: undefined };
    } else {
      const name = unescapeName(segment);
      const child =
        loadedChildOf(session, here, name) ?? (await loadChild(session, here, name, () => namesAfter(segments, index)));
      if (child === undefined) return miss(session, segments, stops);
      trail.push(stop);
      stop = { here: child, bearer: bearerOf(bearer, child), next: undefined };
    }
    stops.push(stop);
  }

  const { here, bearer } = stop;
  if (!session.look()(bearer)) return miss(session, segments, stops);
  if (!wanted || specOf(here).implies(wanted)) return { found: here };
  return missAt(segments, stop, () => `is ${describe(here)}, which does not provide ${options.as!.name}`);
}
