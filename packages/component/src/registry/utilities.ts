import type { Class } from '@adaptree/interface';
import { isPromise } from '@adaptree/interface/internal';
import { Build } from './builds.js';
import { openBuilds } from './current.js';
import { invoker } from './factories.js';
import type { Key } from './keys.js';
import { noteOwner } from './owners.js';
import { unwatchPlace, watchPlace } from './places.js';
import { Registration, type Registry, type Source } from './registration.js';

/** The utility that a lookup has found, built if need be. */
export function utilityOf(source: Source | null, asker: Registry): unknown {
  if (source === null) return undefined;
  // A factory's use of a utility is noted in `produce`.
  const ready = openBuilds.count === 0 ? source.component : undefined;
  return ready ?? source.produce([], asker) ?? undefined;
}

/** A utility that was registered as a value. */
export class UtilityValue extends Registration {
  constructor(registry: Registry, key: Key, utility: unknown) {
    super(registry, key, undefined);
    this.component = utility;
    noteOwner(this, utility);
  }

  produce(): unknown {
    return this.component;
  }

  repeatIn(registry: Registry, translate: (utility: unknown) => unknown): Registration {
    return new UtilityValue(registry, this, translate(this.component));
  }
}

/** A utility that is built on first use. */
export class UtilityFactory extends Registration {
  /** In a fork, the registration that this one repeats. It shares that one's utility, unless the place matters. */
  origin: UtilityFactory | undefined = undefined;
  private build: Build | undefined = undefined;
  /** What it, or a repetition in a fork, has built, for as long as that is not disposed of. */
  private readonly undisposed = new Set<Build>();

  /** The builds that a stop has to dispose of, or wait for. */
  get builds(): Build[] {
    return [...this.undisposed];
  }

  produce(): unknown {
    const build = this.build ?? this.sharedBuild() ?? this.buildAnew();
    build.noteUse();
    return build.utility;
  }

  repeatIn(registry: Registry): Registration {
    return new UtilityFactory(registry, this, this.factory);
  }

  private sharedBuild(): Build | undefined {
    const build = this.origin?.build;
    if (!build || build.finishedAt === 0 || build.place) return undefined;
    this.keep(build);
    return build;
  }

  private buildAnew(): Build {
    const { undisposed } = this.origin ?? this;
    const drop = (): void => {
      if (this.build === build) this.keep(undefined);
      // The disposal begins right after this.
      queueMicrotask(() => void build.disposal?.then(() => undisposed.delete(build)));
    };
    const abandon = (): void => {
      if (this.build === build) this.keep(undefined);
      undisposed.delete(build);
      unwatchPlace(build);
    };
    const build: Build = new Build(this, this.registry, () => watchPlace(build, drop));
    try {
      build.run(invoker(this.factory as Class), abandon);
    } finally {
      if (build.utility === undefined) abandon();
    }
    if (build.utility === undefined) return build;
    this.keep(build);
    undisposed.add(build);
    const own = (utility: unknown): void => noteOwner(this, utility);
    if (isPromise(build.utility)) build.utility.then(own, () => {});
    else own(build.utility);
    return build;
  }

  private keep(build: Build | undefined): void {
    this.build = build;
    this.component = build?.utility;
  }
}
