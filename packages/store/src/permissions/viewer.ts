import { view, type Caller } from '@adaptree/security';
import { decide, identify, type Identity, type Level } from '@adaptree/security/internal';

/** A caller from whom nodes may be hidden, as it was when its transaction was asked for. */
export class Viewer {
  private constructor(readonly identity: Identity) {}

  /** `undefined` for `system`. */
  static of(caller: Caller | undefined, argument: string): Viewer | undefined {
    const { isSystem, id, groups } = identify(caller, argument);
    return isSystem ? undefined : new Viewer({ isSystem, id, groups: [...groups] });
  }

  /** All hiding comes down to this question. */
  mayViewAt(level: Level | undefined): boolean {
    return decide(this.identity, view.id, level);
  }
}
