import type { Step } from '../errors.js';
import type { Plan } from './plans.js';

/** An object on its way to being copied. Its copy exists before it is filled, so that cycles can close. */
export interface Task extends Step {
  readonly plan: Plan;
  copy: object | undefined;
  /** Set once a hook has passed on it, for the advice in an error. */
  isDeclined: boolean;
}
