import { describe } from '@adaptree/interface/internal';
import { describeCaller, identify, type Caller } from '../model/callers.js';
import { checkPermission, permissionRef, type PermissionRef } from '../model/permissions.js';
import { levelOf } from '../nodes.js';
import { decide, type Step } from '../rule/decide.js';
import { isGrant, type Ruling } from '../rule/grant.js';
import type { Level } from '../rule/level.js';
import type { Line } from '../rule/list.js';
import { entriesOfLevel } from './entries-at.js';
import { textOf } from './text.js';
import type { ExplanationStep, PermissionExplanation, PlacedEntry } from './types.js';

function placed({ line, level }: { line: Line; level: Level }): PlacedEntry {
  return { entry: line.entry, list: line.list, node: level.node as object };
}

function passedOnTheWay(start: Level | undefined, ruling: Ruling | undefined): PlacedEntry[] {
  const passed: PlacedEntry[][] = [];
  for (let level = start; level; level = level.above) {
    const entries = entriesOfLevel(level);
    if (level !== ruling?.level) {
      passed.push(entries);
      continue;
    }
    const own = entries.filter(({ list }) => list === ruling.line.list);
    const notReached = new Set(own.slice(ruling.line.index));
    passed.push(entries.filter((each) => !notReached.has(each)));
    break;
  }
  return passed.flat().filter(({ entry }) => !('other' in entry));
}

function explainStep(step: Step, node: object, level: Level | undefined): ExplanationStep {
  const { permission, requirement, ruling } = step;
  const isAtItsNode = requirement?.line.entry.kind === 'requireHere';
  let passed: PlacedEntry[] | undefined;
  return {
    permission: permissionRef(permission),
    node: isAtItsNode ? (requirement.level.node as object) : node,
    requiredBy: requirement && placed(requirement),
    granted: isGrant(ruling),
    decidedBy: ruling && placed(ruling),
    // Long lists would make every step long.
    get passed() {
      return (passed ??= passedOnTheWay(isAtItsNode ? requirement.level : level, ruling));
    },
  };
}

/**
 * Tells why `may` answers as it does: the entry that decided, its list and its node, and the entries
 * that were passed on the way.
 * @example
 * ```ts
 * import { defineAcl, deny, everyone, explain, view } from 'adaptree/security';
 * import { Node } from 'adaptree/tree';
 *
 * const page = new Node('page');
 * defineAcl('docs.sharing').set(page, [deny(everyone, view)]);
 *
 * const why = explain({ id: '7' }, view, page);
 * [why.allowed, why.decidedBy?.list]; // => [false, 'docs.sharing']
 * console.log(String(why));
 * ```
 */
export function explain(caller: Caller, permission: PermissionRef, node: object): PermissionExplanation {
  const identity = identify(caller, 'explain: the caller');
  const id = checkPermission(permission, 'explain: the permission');
  const level = levelOf(node, 'explain: the node');
  const taken: Step[] = [];
  const allowed = decide(identity, id, level, taken);
  const steps = taken.map((step) => explainStep(step, node, level));

  const lacking = allowed ? undefined : steps.at(-1);
  const verb = allowed ? 'has' : 'does not have';
  const heading = `${describeCaller(identity)} ${verb} ${describe(id)} at ${describe(node)}.`;
  return {
    allowed,
    decidedBy: lacking?.requiredBy ?? steps[0]?.decidedBy,
    steps,
    toString: () => textOf(heading, steps),
  };
}
