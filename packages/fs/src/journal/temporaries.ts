import { randomBytes } from 'node:crypto';
import { basename } from 'node:path';

/**
 * What a temporary name holds: content that is not in place yet, an entry that the save gives up, or one that waits
 * for its name. Only the first two are ever deleted, whatever a journal says.
 */
export type Purpose = 'new' | 'old' | 'moving';

/** The temporary names of one save. */
export class Temporaries {
  private count = 0;

  constructor(readonly id = randomBytes(8).toString('hex')) {}

  next(purpose: Purpose): string {
    return `.adaptree-${this.id}-${this.count++}.${purpose}`;
  }

  has(path: string, purpose: Purpose): boolean {
    return basename(path).startsWith(`.adaptree-${this.id}-`) && path.endsWith(`.${purpose}`);
  }
}
