import type { Components } from '@adaptree/component';
import { registriesInOrder } from '@adaptree/component/internal';
import { getOrCreate } from '@adaptree/interface/internal';
import { unbind, type Bound, type Container, type Context } from './container.js';
import { watchQuestions } from './questions.js';
import { Resolver, type Level } from './resolver.js';
import { servicesOf } from './services.js';

/** Bound to its connection in each connected container, so that a container's ancestors can be told. */
const CONNECTION = Symbol('adaptree.connection');
const QUESTIONS = ['get', 'getAll', 'getAsync', 'getAllAsync', 'isBound'];

const byRegistry = new WeakMap<Components, Set<Connection>>();
/** Rises whenever a connection opens or closes. */
let version = 0;

/** Where a connection stands among the containers. */
interface Ancestry {
  readonly version: number;
  /** The connections of the container's real ancestors, nearest first. */
  readonly ancestors: readonly Connection[];
  /** The application's connection: the nearest that is no site's. */
  readonly base: Connection;
}

/** A container's place beside a registry. From the sites' tree, it knows which containers answer for whom. */
export class Connection {
  isOpen = true;
  private readonly marker: Bound;
  private knownAncestry: Ancestry | undefined;
  private knownLevels: { order: readonly Components[]; version: number; levels: readonly Level[] } | undefined;
  private knownResolver: Resolver | undefined;
  private knownAskers: { version: number; byContext: WeakMap<Context, Connection> } | undefined;
  private redirected: readonly string[] = [];

  constructor(
    readonly container: Container,
    readonly registry: Components,
  ) {
    this.marker = container.bind(CONNECTION).toConstantValue(this);
    getOrCreate(byRegistry, registry, () => new Set<Connection>()).add(this);
    version++;
    watchQuestions(container);
    if (this.isNested) this.redirectQuestions();
  }

  close(): void {
    this.isOpen = false;
    for (const name of this.redirected) Reflect.deleteProperty(this.container, name);
    byRegistry.get(this.registry)!.delete(this);
    unbind(this.container, this.marker);
    version++;
  }

  /** Whether it is a site's, whose container is a child of the application's. */
  get isNested(): boolean {
    return this.ancestry.base !== this;
  }

  /** Resolves from this container, those of the sites above it, and the application's. */
  get resolver(): Resolver {
    if (!this.knownResolver) {
      this.knownResolver = new Resolver(this.container, () => this.levels);
      this.knownResolver.source.bind(CONNECTION).toConstantValue(this);
    }
    return this.knownResolver;
  }

  /** The connection that answers, for what this one has registered, when a registry is asked. */
  answering(asked: Components): Connection {
    if (asked === this.registry && this.isOpen) return this;
    const { base } = this.ancestry;
    for (const registry of registriesInOrder(asked)) {
      if (registry === this.registry && this.isOpen) return this;
      const site = base.siteAt(registry);
      if (site) return site;
    }
    // What a site has registered is copied with it, and the copy may be anywhere.
    return base;
  }

  /** The connection whose container was asked, as a binding of this one sees it. */
  askerIn(context: Context): Connection {
    // Each container has one context, and to ask it costs more than the rest of the lookup.
    if (this.knownAskers?.version !== version) this.knownAskers = { version, byContext: new WeakMap() };
    const { byContext } = this.knownAskers;
    let asker = byContext.get(context);
    if (!asker) {
      const nearest = context.getAll(CONNECTION) as Connection[];
      asker = nearest.includes(this) ? this : (nearest[0] ?? this);
      byContext.set(context, asker);
    }
    return asker;
  }

  /** The connection of a site's registry, if its container descends from this one. */
  private siteAt(registry: Components): Connection | undefined {
    if (registry === this.registry) return undefined;
    for (const each of byRegistry.get(registry) ?? []) {
      if (each.isNested && each.ancestry.ancestors.some(({ container }) => container === this.container)) return each;
    }
    return undefined;
  }

  private get ancestry(): Ancestry {
    if (this.knownAncestry?.version !== version) {
      const markers = servicesOf(this.container).bindingService.getChained(CONNECTION);
      const connections = Array.from(markers, ({ value }) => value as Connection);
      const ancestors = connections.filter(({ container }) => container !== this.container);
      const [nearest] = ancestors;
      const base = nearest && nearest.registry !== this.registry ? nearest.ancestry.base : this;
      this.knownAncestry = { version, ancestors, base };
    }
    return this.knownAncestry;
  }

  private get levels(): readonly Level[] {
    const order = registriesInOrder(this.registry);
    if (this.knownLevels?.order !== order || this.knownLevels.version !== version) {
      const { base } = this.ancestry;
      const sites = this.isNested ? [this, ...order.slice(1).flatMap((each) => base.siteAt(each) ?? [])] : [];
      const levels: Level[] = sites.map(({ container, ancestry }) => ({
        container,
        cutAt: ancestry.ancestors[0]!.container,
      }));
      levels.push({ container: base.container, cutAt: undefined });
      this.knownLevels = { order, version, levels };
    }
    return this.knownLevels.levels;
  }

  /** Has a site's container answer as its resolver does, so that it follows the site's place too. */
  private redirectQuestions(): void {
    this.redirected = QUESTIONS.filter((name) => !Object.hasOwn(this.container, name));
    for (const name of this.redirected) {
      const value = (...args: unknown[]): unknown => {
        const { container } = this.resolver;
        return Reflect.apply(Reflect.get(container, name), container, args);
      };
      Object.defineProperty(this.container, name, { value, writable: true, configurable: true });
    }
  }
}
