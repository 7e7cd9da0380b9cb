import { AsyncResource } from 'node:async_hooks';
import { bindSite, getSiteManager, withSite, type Components } from '@adaptree/component';
import { checkRegistry, registriesInOrder, setRegistryAbove } from '@adaptree/component/internal';

type Runner = <T>(fn: () => T) => T;

/** The registry of a store: the option `registry`, or else the one that was current when it was opened. */
export class StoreRegistry {
  private readonly given: Components | undefined;
  readonly registry: Components;
  private readonly runInIt: Runner;
  /** What every `AsyncLocalStorage` had when the store was opened. */
  private readonly opening = new AsyncResource('adaptree.Store');

  constructor(option: Components | undefined) {
    this.given = option === undefined ? undefined : checkRegistry(option, 'openStore: registry');
    this.registry = this.given ?? getSiteManager();
    const bind = (): Runner => bindSite((fn: () => unknown) => fn()) as Runner;
    this.runInIt = this.given ? withSite(this.given, bind) : bind();
  }

  /** Runs a function with it current, whichever site a request is in. */
  readonly run: Runner = (fn) => (getSiteManager() === this.registry ? fn() : this.runInIt(fn));

  /** Runs a function with it current, and with nothing that a request has made current. */
  readonly runOutsideRequests: Runner = (fn) => this.opening.runInAsyncScope(() => this.run(fn));

  /** Runs a request in the caller's registry, unless that does not stand on the one that the store was given. */
  runRequest<T>(fn: () => T): T {
    const { given } = this;
    return !given || registriesInOrder(getSiteManager()).includes(given) ? fn() : this.runInIt(fn);
  }

  /** Has the nodes of a tree, and its sites, find the given registry in place of the global one. */
  placeAbove(root: object): void {
    if (this.given) setRegistryAbove(root, this.given);
  }
}
