import { describe } from '@adaptree/interface/internal';
import type { Entry } from '../model/entries.js';
import { describeGrantable, type Grantable } from '../model/permissions.js';
import { describePrincipal } from '../model/principals.js';
import { isRoleDefined } from '../model/roles.js';
import type { ExplanationStep, PlacedEntry } from './types.js';

const MOST_PASSED = 20;

function nameOf(named: Grantable): string {
  const isUnknown = named.kind === 'role' && !isRoleDefined(named.id);
  return describeGrantable(named) + (isUnknown ? ' (not defined)' : '');
}

function argumentsOf(entry: Entry): string[] {
  if ('other' in entry) return [nameOf(entry.permission), nameOf(entry.other)];
  const names = entry.permissions.map(nameOf);
  return 'principal' in entry ? [describePrincipal(entry.principal), ...names] : names;
}

function describePlaced({ entry, list, node }: PlacedEntry): string {
  return `${entry.kind}(${argumentsOf(entry).join(', ')}) in ${describe(list)} of ${describe(node)}`;
}

function linesOf(step: ExplanationStep): string[] {
  const { permission, node, requiredBy, granted, decidedBy, passed } = step;
  const verdict = granted ? 'is granted' : 'is not granted';
  const lines = [`${describe(permission.id)} ${verdict} at ${describe(node)}`];
  if (requiredBy) lines.push(`  required by: ${describePlaced(requiredBy)}`);
  lines.push(`  decided by:  ${decidedBy ? describePlaced(decidedBy) : 'no entry, as none fits'}`);
  for (const each of passed.slice(0, MOST_PASSED)) lines.push(`  passed:      ${describePlaced(each)}`);
  if (passed.length > MOST_PASSED) lines.push(`  passed:      ${passed.length - MOST_PASSED} more`);
  return lines;
}

/** A name must not begin a line of its own, nor steer a terminal. */
function withoutControls(line: string): string {
  return line.replace(
    /[\p{Cc}\p{Zl}\p{Zp}]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function textOf(heading: string, steps: readonly ExplanationStep[]): string {
  return [heading, ...steps.flatMap(linesOf)].map(withoutControls).join('\n');
}
