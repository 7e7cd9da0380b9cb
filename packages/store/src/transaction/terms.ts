import { InvalidArgumentError } from '@adaptree/interface';
import { badArgument, checkOptions, checkString } from '@adaptree/interface/internal';
import type { Caller } from '@adaptree/security';
import { Deadline } from '../engines/deadline.js';
import { Viewer } from '../permissions/viewer.js';
import type { WriteOptions } from '../types.js';

const TIMEOUT = 10_000;

/** What a transaction was asked for with. It holds for all attempts. */
export interface Terms {
  readonly isRead: boolean;
  readonly deadline: Deadline;
  readonly caller?: Caller | undefined;
  readonly note?: string | undefined;
  /** `undefined` where nothing is hidden. */
  readonly viewer?: Viewer | undefined;
}

function callerIsMissing(call: string): Error {
  const advice = 'Pass { caller }: {} is an anonymous one, and `system` may do everything.';
  return new InvalidArgumentError(`${call} needs a caller, as the store was opened with requireCaller. ${advice}`);
}

export function termsOf(options: WriteOptions, isRead: boolean, requireCaller: boolean): Terms {
  const call = isRead ? 'store.read' : 'store.transaction';
  if (isRead) checkOptions(options, 'store.read: the options', ['timeout', 'caller']);
  else checkOptions(options, 'store.transaction: the options', ['timeout', 'caller', 'note']);
  const { timeout = isRead ? Infinity : TIMEOUT, caller, note } = options;
  if (note !== undefined) checkString(note, 'store.transaction: note');
  if (typeof timeout !== 'number' || !(timeout > 0)) {
    throw badArgument(`${call}: timeout`, 'a positive number of milliseconds, or Infinity', timeout);
  }
  // An `undefined` that was meant to be a user must not be shown everything.
  const hasCaller = 'caller' in options;
  if (requireCaller && !hasCaller) throw callerIsMissing(call);
  const viewer = hasCaller ? Viewer.of(caller, `${call}: the caller`) : undefined;
  return { isRead, deadline: new Deadline(timeout), caller, note, viewer };
}
