import { isInterface, type Class } from '@adaptree/interface';
import { getOrCreate } from '@adaptree/interface/internal';
import { plainClassOf, type Container, type Request } from './container.js';
import { watchQuestions } from './questions.js';
import { beforeEachQuestion, servicesOf, type Binding, type PlanSubscriber } from './services.js';

/** One container on the way from a site to the application. */
export interface Level {
  readonly container: Container;
  /** The ancestor from which on its real parents do not count, as the next levels stand in for them. */
  readonly cutAt: Container | undefined;
}

const BUILDER = Symbol('adaptree.builder');

/**
 * Resolves services from a chain of containers that can change. inversify fixes a container's parent for good, and lets
 * one binding hide all of the parent's, but sites move, and override by name. So this has a container of its own, whose
 * parent has no ancestors and answers with the bindings of the chain.
 */
export class Resolver {
  /** The container to ask. */
  readonly container: Container;
  /** Its parent. What is bound here goes before the chain. */
  readonly source: Container;
  private levels: readonly Level[] = [];
  private isStale = false;
  private readonly subscribedTo = new WeakSet<Container>();
  private readonly subscriber: PlanSubscriber = {
    clearCache: () => void (this.isStale = true),
    invalidateServiceBinding: () => void (this.isStale = true),
  };
  private readonly knownBindings = new Map<unknown, Binding[]>();
  private readonly builders = new WeakSet<Class>();
  private readonly factoryCaches = new WeakMap<Binding, Pick<Binding, 'cache'>>();

  constructor(
    like: Container,
    /** The chain, nearest first. It is the same array for as long as nothing has moved. */
    private readonly currentLevels: () => readonly Level[],
  ) {
    const PlainContainer = plainClassOf(like);
    this.source = new PlainContainer();
    this.container = new PlainContainer({ parent: this.source });
    const { bindingService, activationService } = servicesOf(this.source);
    bindingService.get = (identifier) => {
      this.refresh();
      return getOrCreate(this.knownBindings, identifier, () => this.bindingsOf(identifier));
    };
    bindingService.getChained = (identifier) => this.everyBindingOf(identifier);
    activationService.get = (identifier) => this.activationsOf(identifier);
    beforeEachQuestion(this.container, () => this.refresh());
    watchQuestions(this.container);
  }

  /** Builds a class through its builder. The request is for the class, so that `whenParentIs` knows it. */
  build(Adapter: Class, Builder: Class): unknown {
    if (!this.builders.has(Builder)) {
      this.builders.add(Builder);
      // inversify would fit the binding into the cached plans before it has its constraint.
      servicesOf(this.container).planResultCacheService.clearCache();
      this.source.bind(Adapter).to(Builder).inTransientScope().whenTagged(BUILDER, Builder);
      this.isStale = true;
    }
    return this.container.get(Adapter, { tag: { key: BUILDER, value: Builder } });
  }

  /** Drops the plans and bindings that it knows if the chain, or a binding in it, has changed. */
  private refresh(): void {
    const levels = this.currentLevels();
    if (levels === this.levels && !this.isStale) return;
    this.levels = levels;
    this.isStale = false;
    this.knownBindings.clear();
    servicesOf(this.container).planResultCacheService.clearCache();
    for (const { container } of levels) {
      if (this.subscribedTo.has(container)) continue;
      this.subscribedTo.add(container);
      servicesOf(container).planResultCacheService.subscribe(this.subscriber);
    }
  }

  /** What each level adds, nearest first, of something that a container lists together with its ancestors'. */
  private byLevel<T>(listOf: (container: Container) => Iterable<T> | undefined): T[][] {
    return this.currentLevels().map(({ container, cutAt }) => {
      const cut = new Set(cutAt && listOf(cutAt));
      return [...(listOf(container) ?? [])].filter((each) => !cut.has(each));
    });
  }

  /** An interface is inherited request by request. Any other identifier is hidden whole, as inversify has it. */
  private bindingsOf(identifier: unknown): Binding[] {
    const found = [...(servicesOf(this.source).bindingService.getNonParentBindings(identifier) ?? [])];
    for (const bindings of this.byLevel((container) => servicesOf(container).bindingService.get(identifier))) {
      const nearer = [...found];
      found.push(...bindings.map((binding) => this.viewOf(binding, nearer)));
      if (bindings.length > 0 && !isInterface(identifier)) break;
    }
    return found;
  }

  private everyBindingOf(identifier: unknown): Binding[] {
    const lists = this.byLevel((container) => servicesOf(container).bindingService.getChained(identifier));
    return lists.flat().map((binding) => this.viewOf(binding, []));
  }

  private activationsOf(identifier: unknown): Iterable<unknown> | undefined {
    // inversify asks this for each value that it makes.
    if (this.levels.length === 1) return servicesOf(this.levels[0]!.container).activationService.get(identifier);
    const lists = this.byLevel((container) => servicesOf(container).activationService.get(identifier));
    // Version 8 runs a parent's first, and version 7 last.
    if (servicesOf(this.source).activationService.subscribeOnce) lists.reverse();
    return lists.flat();
  }

  /** The binding, for the requests that no nearer one takes. It shares its singleton with the original. */
  private viewOf(binding: Binding, nearer: readonly Binding[]): Binding {
    const keeper = this.keeperOf(binding);
    return {
      ...binding,
      isSatisfiedBy: (request: Request) =>
        binding.isSatisfiedBy(request) && !nearer.some((each) => each.isSatisfiedBy(request)),
      get cache() {
        return keeper.cache;
      },
      set cache(cache) {
        keeper.cache = cache;
      },
    };
  }

  /** A factory holds the context of whoever asked first, so a site must not share one with those above it. */
  private keeperOf(binding: Binding): Pick<Binding, 'cache'> {
    if (binding.type !== 'Factory' && binding.type !== 'Provider') return binding;
    if (this.currentLevels().length === 1) return binding;
    return getOrCreate(this.factoryCaches, binding, () => ({ cache: { isRight: false, value: undefined } }));
  }
}
