// What each utility factory asks for while it runs. That decides the order of disposal, and what a move makes stale.
import { isPromise } from '@adaptree/interface/internal';
import { currentScope, doesScopeFollowAwait, openBuilds, runInScope } from './current.js';
import { UtilityCycleError } from './errors.js';
import { interceptors } from './interceptors.js';
import { label } from './labels.js';
import type { Registration, Registry } from './registration.js';

/** The builds whose factories are on the stack, the outermost first. */
const running: Build[] = [];
/** Those that have awaited where no scope follows `await`, so that any lookup may be theirs. */
const untraceable = new Set<Build>();
let finishCount = 0;

/** The one run of a factory, or of a wrapper, that made a utility. */
export class Build {
  /** What the factory gave, which may be a promise. */
  utility: unknown = undefined;
  /** Higher for one that finished later, and 0 until then. */
  finishedAt = 0;
  /** The builds whose utilities it asked for. They do not know it, so that a base keeps no tenant alive. */
  readonly used = new Set<Build>();
  isUsed = false;
  /** The registries that its site's place led to when it asked them. Unset if it has not. */
  place: readonly Registry[] | undefined = undefined;
  /** Set once the disposal of its utility has begun. It never rejects. */
  disposal: Promise<unknown> | undefined = undefined;
  /** Those in its registry that asked for it before it had finished, and so come to depend on its place too. */
  private readonly followers: Build[] = [];
  private readonly perhapsUsed = new Set<Build>();

  constructor(
    readonly registration: Registration,
    readonly registry: Registry,
    /** Hears when it first depends on its place. */
    private readonly onBound?: (build: Build) => void,
  ) {}

  /**
   * Runs the factory with the registry current, so that the utility never captures the one that happened to ask first.
   * A promise that is rejected is a failure too, which `forget` hears of.
   */
  run(factory: () => unknown, forget: () => void): void {
    this.refuseCycle();
    const intercept = interceptors.factory;
    let isTraceable = false;
    running.push(this);
    openBuilds.count++;
    try {
      runInScope({ registry: this.registry, build: this }, () => {
        isTraceable = doesScopeFollowAwait();
        this.utility = (intercept ? intercept(factory) : factory()) ?? undefined;
      });
    } finally {
      running.pop();
      // Other thenables are left alone, as `then` may set them running.
      if (!isPromise(this.utility)) this.finish();
    }
    if (!isPromise(this.utility)) return;
    if (!isTraceable) untraceable.add(this);
    const finish = (): void => this.finish();
    this.utility.then(finish, finish);
    this.utility.catch(forget);
  }

  /** Call it whenever its utility is given out. */
  noteUse(): void {
    if (openBuilds.count === 0) return;
    const user = askingBuild();
    if (user) user.use(this);
    else for (const each of untraceable) each.perhapsUsed.add(this);
  }

  bindTo(place: readonly Registry[]): void {
    // The set grows as it is read.
    const builds = new Set<Build>([this]);
    for (const build of builds) {
      if (build.place) continue;
      build.place = place;
      build.onBound?.(build);
      for (const follower of build.followers) builds.add(follower);
    }
  }

  private use(other: Build): void {
    if (other === this || this.used.has(other)) return;
    this.used.add(other);
    other.isUsed = true;
    if (other.registry !== this.registry) return;
    if (other.place) this.bindTo(other.place);
    else if (other.finishedAt === 0) other.followers.push(this);
  }

  private finish(): void {
    // It cannot have awaited one that is still under way.
    for (const other of this.perhapsUsed) if (other.finishedAt > 0) this.use(other);
    this.perhapsUsed.clear();
    this.followers.length = 0;
    this.finishedAt = ++finishCount;
    untraceable.delete(this);
    openBuilds.count--;
  }

  private refuseCycle(): void {
    const { registration, registry } = this;
    const start = running.findIndex((each) => each.registration === registration && each.registry === registry);
    if (start >= 0)
      throw new UtilityCycleError([...running.slice(start), this].map((each) => label(each.registration)));
  }
}

/** The build that the running code is part of, if that is known. */
export function askingBuild(): Build | undefined {
  const build = running.at(-1) ?? (currentScope()?.build as Build | undefined);
  return build?.finishedAt === 0 ? build : undefined;
}

/** The builds that the running code may be part of. */
export function possibleAskers(): Iterable<Build> {
  const build = askingBuild();
  return build ? [build] : untraceable;
}
