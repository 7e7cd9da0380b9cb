import { createHash } from 'node:crypto';
import { newId } from '../tables/keys.js';

/** The ids of an import's nodes. Each follows from the old one, so that no table of them is kept. */
export class NewIds {
  /** The time and 30 random bits. All ids of this import begin with it. */
  readonly prefix = newId().slice(0, 14);
  private readonly salt = newId();

  of(oldId: string): string {
    // The time in the old id keeps the rows together in the indexes that were together before.
    const time = oldId
      .slice(-22, -16)
      .replace(/[^\w-]/g, '_')
      .padStart(6, '0');
    const digest = createHash('sha256').update(`${this.salt}${oldId}`).digest('base64url');
    return `${this.prefix}${time}${digest.slice(0, 16)}`;
  }
}
