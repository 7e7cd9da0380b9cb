import { adapter } from '@adaptree/component';
import { ICopyHook, ResumeCopy, type CopyHook } from '@adaptree/copy';
import { boundaryHook } from '@adaptree/copy/internal';
import { classImplements } from '@adaptree/interface';
import { ILocation } from './interfaces.js';
import { inside } from './location.js';

/** Keeps a copy within its subtree: it shares a location outside the top of the copy, and lets one inside be copied. */
export class LocationCopyHook implements CopyHook {
  constructor(
    /** The object that it adapts. */
    readonly context: object,
  ) {}

  copy(toplevel: unknown): unknown {
    return inside(this.context, toplevel) ? ResumeCopy : this.context;
  }
}
Object.defineProperty(LocationCopyHook, boundaryHook, { value: LocationCopyHook.prototype.copy });
classImplements(adapter(ILocation)(LocationCopyHook), ICopyHook);
