/** Makes a call of the user's code, and gives its result. */
export type Interceptor = (call: () => unknown) => unknown;

/** For a package that has to know which piece of the user's code is running. Without one, nothing is paid. */
export const interceptors: {
  /** Around each handler whose result the sender of the event does not get. */
  handler: Interceptor | undefined;
  /** Around the building of each utility. */
  factory: Interceptor | undefined;
} = { handler: undefined, factory: undefined };

interface Handler<Registry> {
  produce(objects: readonly unknown[], registry: Registry): unknown;
}

export function callHandler<Registry>(
  handler: Handler<Registry>,
  objects: readonly unknown[],
  registry: Registry,
): unknown {
  const intercept = interceptors.handler;
  return intercept ? intercept(() => handler.produce(objects, registry)) : handler.produce(objects, registry);
}
