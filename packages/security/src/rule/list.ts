import { getOrCreate } from '@adaptree/interface/internal';
import type { Identity } from '../model/callers.js';
import type { Entry, PrincipalEntry, RequirementEntry, StopEntry } from '../model/entries.js';
import type { Principal } from '../model/principals.js';
import { covers } from '../model/roles.js';

/** An entry, with its place in a list. */
export interface Line<Kind extends Entry = Entry> {
  readonly entry: Kind;
  readonly list: string;
  readonly index: number;
}

export type Answer = Line<PrincipalEntry | StopEntry>;

/** The first of some lines that names a permission, if it stands before the best so far. */
function earlier(
  best: Answer | undefined,
  lines: readonly Answer[] | undefined,
  permission: string,
): Answer | undefined {
  if (lines === undefined) return best;
  for (const line of lines) {
    if (best !== undefined && line.index > best.index) break;
    const { kind, permissions } = line.entry;
    const isRefusal = kind === 'deny' || kind === 'stopInheriting';
    if (covers(permissions, permission, isRefusal)) return line;
  }
  return best;
}

/** Lines by whom they are about, so that a question reads those of its caller alone. */
class LinesByPrincipal {
  private everyone: Answer[] | undefined = undefined;
  private authenticated: Answer[] | undefined = undefined;
  private users: Map<string, Answer[]> | undefined = undefined;
  private groups: Map<string, Answer[]> | undefined = undefined;

  add(line: Answer): void {
    const { entry } = line;
    this.linesOf(entry.kind === 'stopInheriting' ? { kind: 'everyone' } : entry.principal).push(line);
  }

  first(caller: Identity, permission: string): Answer | undefined {
    let best = earlier(undefined, this.everyone, permission);
    if (caller.id !== undefined) {
      best = earlier(best, this.authenticated, permission);
      best = earlier(best, this.users?.get(caller.id), permission);
    }
    if (this.groups !== undefined) {
      for (const id of caller.groups) best = earlier(best, this.groups.get(id), permission);
    }
    return best;
  }

  private linesOf(principal: Principal): Answer[] {
    switch (principal.kind) {
      case 'everyone':
        return (this.everyone ??= []);
      case 'authenticated':
        return (this.authenticated ??= []);
      case 'user':
        return getOrCreate((this.users ??= new Map()), principal.id, () => []);
      case 'group':
        return getOrCreate((this.groups ??= new Map()), principal.id, () => []);
    }
  }
}

/** One list, sorted for questions. It holds nothing of its node or of the roles, so it never goes stale. */
export class List {
  /** Its `allow`, `deny` and `stopInheriting` entries. */
  readonly answers = new LinesByPrincipal();
  readonly alwaysAllowed: LinesByPrincipal | undefined = undefined;
  readonly requirements: Line<RequirementEntry>[] = [];

  constructor(
    readonly id: string,
    readonly entries: readonly Entry[],
  ) {
    for (const [index, entry] of entries.entries()) {
      switch (entry.kind) {
        case 'requireAlso':
        case 'requireHere':
          this.requirements.push({ entry, list: id, index });
          break;
        case 'alwaysAllow':
          this.alwaysAllowed ??= new LinesByPrincipal();
          this.alwaysAllowed.add({ entry, list: id, index });
          break;
        default:
          this.answers.add({ entry, list: id, index });
      }
    }
  }
}
