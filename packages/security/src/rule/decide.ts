// The whole rule. Checks, explanations and the store's queries all get their answer here.
import { getOrCreate } from '@adaptree/interface/internal';
import type { Identity } from '../model/callers.js';
import type { RequirementEntry } from '../model/entries.js';
import { covers } from '../model/roles.js';
import { findRuling, isGrant, type KnownRulings, type Ruling } from './grant.js';
import type { Level } from './level.js';
import type { Line } from './list.js';

export interface Requirement {
  readonly line: Line<RequirementEntry>;
  readonly level: Level;
}

/** A permission that had to be granted, and what was found for it. */
export interface Step {
  readonly permission: string;
  /** `undefined` for the permission that was asked about. */
  readonly requirement: Requirement | undefined;
  readonly ruling: Ruling | undefined;
}

/** The nearest first. */
function requirementsFrom(start: Level | undefined): Requirement[] | undefined {
  let found: Requirement[] | undefined;
  for (let level = start; level; level = level.above) {
    for (const list of level.lists) {
      for (const line of list.requirements) (found ??= []).push({ line, level });
    }
  }
  return found;
}

/** The requirements that a permission sets off, directly or through `requireAlso`. */
function triggeredBy(permission: string, all: readonly Requirement[]): Set<Requirement> {
  const waitingFor = new Map<string, Requirement[]>();
  const waitingForSeveral = new Set<Requirement>();
  for (const requirement of all) {
    const first = requirement.line.entry.permission;
    if (first.kind === 'permission') getOrCreate(waitingFor, first.id, () => []).push(requirement);
    else waitingForSeveral.add(requirement);
  }

  const needed = new Set([permission]);
  const triggered = new Set<Requirement>();
  const trigger = (requirement: Requirement): void => {
    const { kind, other } = requirement.line.entry;
    waitingForSeveral.delete(requirement);
    triggered.add(requirement);
    if (kind === 'requireAlso') needed.add(other.id);
  };
  for (const each of needed) {
    waitingFor.get(each)?.forEach(trigger);
    for (const requirement of waitingForSeveral) {
      if (covers([requirement.line.entry.permission], each, true)) trigger(requirement);
    }
  }
  return triggered;
}

function meetsRequirements(
  caller: Identity,
  permission: string,
  start: Level,
  all: readonly Requirement[],
  steps: Step[] | undefined,
): boolean {
  const triggered = triggeredBy(permission, all);
  const knownFor = new Map<string, KnownRulings>();
  // From the top down, so that each walk ends where the one before began.
  for (const requirement of all.toReversed()) {
    if (!triggered.has(requirement)) continue;
    const { kind, other } = requirement.line.entry;
    const level = kind === 'requireHere' ? requirement.level : start;
    const known = getOrCreate(knownFor, other.id, (): KnownRulings => new Map());
    if (known.has(level)) continue;
    const ruling = findRuling(caller, other.id, level, known);
    known.set(level, ruling);
    steps?.push({ permission: other.id, requirement, ruling });
    if (!isGrant(ruling)) return false;
  }
  return true;
}

/**
 * Whether a caller may, at a node whose nearest lists are those of `level`.
 * `steps` receives what was looked at, up to the first permission that is not granted.
 */
export function decide(caller: Identity, permission: string, level: Level | undefined, steps?: Step[]): boolean {
  if (caller.isSystem) return true;
  const ruling = findRuling(caller, permission, level);
  steps?.push({ permission, requirement: undefined, ruling });
  if (!level || !isGrant(ruling)) return false;
  const requirements = requirementsFrom(level);
  return !requirements || meetsRequirements(caller, permission, level, requirements, steps);
}
