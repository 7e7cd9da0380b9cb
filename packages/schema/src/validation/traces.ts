/** After this many faults, further errors go without a stack trace, which is most of their time and memory. */
const MOST_TRACED = 100;

/** Runs a check that may throw, where `faultCount` others have done so already. */
export function sparingTraces<T>(faultCount: number, check: () => T): T {
  if (faultCount < MOST_TRACED) return check();
  const limit: unknown = Reflect.get(Error, 'stackTraceLimit');
  Reflect.set(Error, 'stackTraceLimit', 0);
  try {
    return check();
  } finally {
    Reflect.set(Error, 'stackTraceLimit', limit);
  }
}
