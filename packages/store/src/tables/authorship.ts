// Who made a commit and why, as the log and the history both keep it.
import { decodeName, encodeName } from './keys.js';

export interface Authorship {
  readonly caller: string | undefined;
  readonly note: string | undefined;
}

export interface AuthorshipRow {
  readonly caller: string | null;
  readonly note: string | null;
}

/** The values of the columns `caller` and `note`. */
export function authorshipColumns({ caller, note }: Authorship): (string | null)[] {
  return [caller, note].map((text) => (text === undefined ? null : encodeName(text)));
}

export function authorshipIn({ caller, note }: AuthorshipRow): Authorship {
  return {
    caller: caller === null ? undefined : decodeName(caller),
    note: note === null ? undefined : decodeName(note),
  };
}
