/** An object breaks a contract. Invariants throw this, and every validation error extends it. */
export class Invalid extends Error {
  override name: string = 'Invalid';
  readonly code: string = 'ERR_INVALID';
}
