import type { Interface } from '@adaptree/interface';
import { checkInterface, checkString, clock, getOrCreate, linearize, type Spec } from '@adaptree/interface/internal';
import type { Components } from './components.js';
import type { Plugin } from './plugins.js';
import { isExclusive, type Entry, type Key } from './registration.js';
import { best, ranked, Table, type Shelf } from './table.js';
import type { RegistrationKind } from './types.js';

/** Is told of each change to any registry, once that change is complete. */
export interface Watcher {
  changed(added: Entry | undefined, removed: Entry | undefined): void;
  rebased?(registry: Registry, before: readonly Registry[]): void;
}

/** Events replace this watcher, and a bootstrap replaces theirs while it runs. */
export const watching: { watcher: Watcher | undefined } = { watcher: undefined };

/** A trie of answers, by interface and then by each object's spec. It holds all of them weakly. */
class Answers {
  next: WeakMap<object, Answers> | undefined = undefined;
  unnamed: Entry | null | undefined = undefined;
  /** Hits only: names that miss may come from outside, without end. */
  named: Map<string, Entry> | undefined = undefined;
  winners: readonly Entry[] | undefined = undefined;
  all: readonly Entry[] | undefined = undefined;

  child(key: object): Answers {
    return this.next?.get(key) ?? getOrCreate((this.next ??= new WeakMap()), key, () => new Answers());
  }
}

/** All that a registry has answered since its last change. */
class Memory implements Record<RegistrationKind, Answers | undefined> {
  adapter: Answers | undefined;
  utility: Answers | undefined;
  subscriber: Answers | undefined;
  handler: Answers | undefined;
  recent: { asked: number; object: number; entry: Entry | null }[] | undefined;
}

const RECENT_SLOTS = 128;

/** The engine behind a `Components`: its entries, its bases, and what it has answered since they last changed. */
export class Registry {
  protected ownBases: readonly Registry[] = [];
  private readonly tables: Partial<Record<RegistrationKind, Table>> = {};
  private answers = new Memory();
  private cachedOrder: readonly Registry[] = [this];
  private isBase = false;
  private followsSites = false;
  private changedAt = 0;
  private rebasedAt = 0;
  private answeredAt = 0;
  private checkedAt = -1;
  /** The site that owns this registry, if its bases follow that site's place in a tree. */
  site: object | undefined = undefined;
  name = '';
  /** The plugins of each bootstrap that is at work here. */
  declare applications?: Set<readonly Plugin[]>;
  declare nameOfSite?: (site: object) => string;

  constructor(readonly facade: Components) {}

  /** Brings the bases up to date, for a registry whose bases can change without its being told. */
  protected follow(): void {}

  get bases(): readonly Registry[] {
    this.follow();
    return this.ownBases;
  }

  setBases(bases: readonly Registry[]): void {
    const before = this.bases;
    // Only a registry that is already a base, or may be one through its site, can close a cycle.
    if (this.isBase || this.site || bases.includes(this)) {
      linearize<Registry>(this, (each) => (each === this ? bases : each.bases));
    }
    this.rebase(bases);
    watching.watcher?.rebased?.(this, before);
  }

  protected rebase(bases: readonly Registry[]): void {
    this.ownBases = [...new Set(bases)];
    for (const base of bases) base.isBase = true;
    this.rebasedAt = this.touch();
  }

  /** For a copy of a site: an empty registry of the same sort, if this is not the plain sort. */
  createTwin?(): Components;

  /** For a copy of a site: takes the bases of the original, or their copies. */
  copyBases(original: this, translate: (base: Registry) => Registry): void {
    this.rebase(original.ownBases.map(translate));
  }

  private touch(): number {
    this.answers = new Memory();
    return (this.changedAt = ++clock.now);
  }

  /** This registry and its bases, in C3 order. */
  get order(): readonly Registry[] {
    if (this.checkedAt !== clock.now) this.revalidate();
    return this.cachedOrder;
  }

  private revalidate(): void {
    let changedAt = clock.redeclaredAt;
    let rebased = false;
    for (const each of this.cachedOrder) {
      each.follow();
      changedAt = Math.max(changedAt, each.changedAt);
      // From here on the old order may list registries that are no longer bases.
      if ((rebased = each.rebasedAt > this.answeredAt)) break;
    }
    if (rebased) {
      this.cachedOrder = this.computeOrder();
      this.followsSites = this.cachedOrder.some((each) => each.site);
    }
    if (changedAt > this.answeredAt) {
      this.answers = new Memory();
      this.answeredAt = clock.now;
    }
    // A site can move by a plain assignment, which no clock sees, so its registry is checked on every use.
    this.checkedAt = this.followsSites ? -1 : clock.now;
  }

  protected computeOrder(): Registry[] {
    return linearize<Registry>(this, (each) => each.bases);
  }

  entries(kind?: RegistrationKind): Entry[] {
    return (kind ? [this.tables[kind]] : Object.values(this.tables)).flatMap((table) => [...(table?.entries ?? [])]);
  }

  at(key: Key): Entry[] {
    return this.tables[key.kind]?.at(key) ?? [];
  }

  add(entry: Entry, quietly = false): Entry {
    const table = (this.tables[entry.kind] ??= new Table());
    const [replaced] = isExclusive(entry.kind) ? table.at(entry) : [];
    if (replaced) table.remove(replaced);
    table.add(entry);
    this.touch();
    if (!quietly) watching.watcher?.changed(entry, replaced);
    return entry;
  }

  remove(entry: Entry, quietly = false): boolean {
    if (!this.tables[entry.kind]?.remove(entry)) return false;
    this.touch();
    if (!quietly) watching.watcher?.changed(undefined, entry);
    return true;
  }

  /** Shelves by name, from the best match to the worst. */
  matching(kind: RegistrationKind, iface: Interface, objects: readonly Spec[]): Map<string, Shelf>[] {
    const asked = checkInterface(iface, 'The interface to look up');
    return this.order.flatMap((each) => each.tables[kind]?.matching(asked, objects) ?? []);
  }

  private answersFor(kind: RegistrationKind, iface: Interface, objects: readonly Spec[]): Answers {
    if (this.checkedAt !== clock.now) this.revalidate();
    const root = (this.answers[kind] ??= new Answers());
    let answers = root.next?.get(iface) ?? (checkInterface(iface, 'The interface to look up'), root.child(iface));
    for (const spec of objects) answers = answers.child(spec);
    return answers;
  }

  /** The best entry of a name. */
  find(kind: RegistrationKind, iface: Interface, objects: readonly Spec[], name: string): Entry | null {
    const answers = this.answersFor(kind, iface, objects);
    const known = name === '' ? answers.unnamed : answers.named?.get(name);
    if (known !== undefined) return known;

    checkString(name, 'The name to look up');
    const shelf = this.matching(kind, iface, objects)
      .find((shelves) => shelves.has(name))
      ?.get(name);
    const entry = shelf ? best(shelf) : null;
    if (name === '') answers.unnamed = entry;
    else if (entry) (answers.named ??= new Map()).set(name, entry);
    return entry;
  }

  /** `find` for the commonest question about utilities. */
  findUtility(iface: Interface, name: string): Entry | null {
    const known = name === '' && this.checkedAt === clock.now && this.answers.utility?.next?.get(iface)?.unnamed;
    return known || this.find('utility', iface, [], name);
  }

  /** `find` for `I(x)`. Recent answers sit in a small table by serial numbers, which keep nothing alive. */
  findAdapter(asked: Spec, object: Spec): Entry | null {
    if (this.checkedAt !== clock.now) this.revalidate();
    const slot = (object.serial * 31 + asked.serial) & (RECENT_SLOTS - 1);
    const recent = this.answers.recent?.[slot];
    if (recent?.object === object.serial && recent.asked === asked.serial) return recent.entry;

    const entry = this.find('adapter', asked.iface!, [object], '');
    (this.answers.recent ??= new Array(RECENT_SLOTS))[slot] = { asked: asked.serial, object: object.serial, entry };
    return entry;
  }

  /** The best entry of each name. */
  findEachName(kind: RegistrationKind, iface: Interface, objects: readonly Spec[]): readonly Entry[] {
    const answers = this.answersFor(kind, iface, objects);
    if (!answers.winners) {
      const worstFirst = this.matching(kind, iface, objects).reverse();
      answers.winners = [...new Map(worstFirst.flatMap((shelves) => [...shelves])).values()].map(best);
    }
    return answers.winners;
  }

  /** Every entry that matches, the worst first. A change to the registry never alters an array that was given out. */
  findAll(kind: RegistrationKind, iface: Interface, objects: readonly Spec[]): readonly Entry[] {
    return (this.answersFor(kind, iface, objects).all ??= this.matching(kind, iface, objects)
      .flatMap((shelves) => [...shelves.values()].reverse().flatMap(ranked))
      .reverse());
  }
}
