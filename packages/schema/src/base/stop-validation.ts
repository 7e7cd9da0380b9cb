/** Thrown by a constraint to end the validation of its value early, as a pass. */
export class StopValidation extends Error {
  override readonly name = 'StopValidation';
  readonly code = 'ERR_STOP_VALIDATION';
}
