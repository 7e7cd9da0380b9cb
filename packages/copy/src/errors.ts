import { abridge, describe } from '@adaptree/interface/internal';

/** An object as it was reached: from which other, under which key. */
export interface Step {
  readonly original: object;
  readonly from: Step | undefined;
  /** A property's key, or how else it was reached. */
  readonly key: string | symbol | { readonly label: string };
}

/** An object cannot be copied. The original is unchanged. */
export class CopyError extends TypeError {
  override readonly name = 'CopyError';
  readonly code = 'ERR_COPY';

  constructor(
    /** The object that cannot be copied. */
    readonly object: unknown,
    /** The way to it from the top of the copy, such as `.jobs[2].timer`. */
    readonly path: string,
    reason: string,
  ) {
    super(`Could not copy ${describe(object)}, reached by ${abridge(path) || 'the argument itself'}: ${reason}`);
  }
}

/** What to do about an object that only a hook can copy. */
export function hookAdvice(isDeclined: boolean): string {
  if (isDeclined) return '\nIts hook declined. Have that give a copy, or the object itself to share it.';
  return '\nGive its class a [copyHook] method, or register an ICopyHook adapter for it.';
}

function segment(key: Step['key']): string {
  if (typeof key !== 'string') return `[${typeof key === 'symbol' ? String(key) : key.label}]`;
  return /^[a-z_$][\w$]*$/i.test(key) ? `.${key}` : `[${/^\d+$/.test(key) ? key : describe(key)}]`;
}

export function copyError(at: Step, reason: string): CopyError {
  const segments: string[] = [];
  for (let step = at; step.from; step = step.from) segments.push(segment(step.key));
  return new CopyError(at.original, segments.reverse().join(''), reason);
}
