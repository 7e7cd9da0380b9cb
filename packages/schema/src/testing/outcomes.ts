import { defineInterface, type Interface, type Members } from 'adaptree/interface';
import type { Field, Issue, ValidationError } from 'adaptree/schema';

/** The error that an action throws. It fails the test if there is none. */
export function thrownBy<E = ValidationError>(action: () => unknown): E {
  try {
    action();
  } catch (error) {
    return error as E;
  }
  throw new Error('Nothing was thrown.');
}

/** The name of the error with which a field refuses a value, or `'ok'`. */
export function verdict(field: Field, value: unknown): string {
  try {
    field.validate(value);
    return 'ok';
  } catch (error) {
    return (error as Error).name;
  }
}

export function schemaWith(
  members: Members,
  ...invariants: ((object: never) => void)[]
): Interface<Record<string, unknown>> {
  return defineInterface<never>('test.ISchema', { members, invariants } as never) as Interface<Record<string, unknown>>;
}

/** Issues as `path CODE`, for short comparisons. */
export function brief(issues: readonly unknown[] = []): string[] {
  return (issues as Issue[]).map(({ path, code }) => `${path.join('.')} ${code.replace('ERR_', '')}`);
}
