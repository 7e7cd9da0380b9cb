import type { Ancestry } from '../operating/ancestry.js';
import type { Finding, FindingKind } from '../types.js';

export const RESTORE = 'Mend the row, or restore the store from a backup.';

/** Takes a finding about a row that the ancestry has fetched. `problem` goes on from "The node ...". */
export type Tell = (kind: FindingKind, id: string, problem: string) => void;

export function tellingInto(findings: Finding[], ancestry: Ancestry): Tell {
  return (kind, id, problem) => {
    findings.push({ kind, id, path: ancestry.pathOf(id), message: `The node with the id ${id} ${problem}` });
  };
}
