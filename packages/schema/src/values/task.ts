/** A function that would recurse. It yields the call instead, and is resumed with that call's result. */
export type Task<Result> = Iterator<Task<unknown>, Result, unknown>;

/** The task of a protected method, which an override may go on with by `yield*`. */
export type GeneratorTask<Result> = Generator<Task<unknown>, Result, unknown>;

/** What a task does next: wait for another, or end. */
export type Progress<Result> = IteratorResult<Task<unknown>, Result>;

/** Runs a task on a stack of its own, so that the depth of the data is no danger. An exception ends them all. */
export function complete<Result>(task: Task<Result>): Result {
  const stack: Task<unknown>[] = [task];
  let result: unknown;
  while (stack.length > 0) {
    const step = stack[stack.length - 1]!.next(result);
    if (step.done) {
      stack.pop();
      result = step.value;
    } else stack.push(step.value);
  }
  return result as Result;
}
