/** For a registry that stands in for another in a different place, that other one. */
const origins = new WeakMap<object, object>();

export function noteFork<Registry extends object>(fork: Registry, origin: Registry): void {
  origins.set(fork, originOf(origin));
}

/** The registry that a fork stands in for. Any other stands for itself. */
export function originOf<Registry extends object>(registry: Registry): Registry {
  return (origins.get(registry) as Registry | undefined) ?? registry;
}

/** The one of these registries that is a fork of `origin`. */
export function forkAmong<Registry extends object>(order: readonly Registry[], origin: Registry): Registry | undefined {
  return order.find((each) => origins.get(each) === origin);
}
