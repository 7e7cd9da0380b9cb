import { findUpwards, parentOf } from './ascent.js';
import { Components, engineOf, replaceEngine } from './components.js';
import { Registry } from './registry.js';
import { nearestRegistry } from './site-lookup.js';

/** A registry with one base that is not fixed: the registry of the nearest site above its own. */
class SiteRegistry extends Registry {
  /** The bases that the user set, with `undefined` in the place of the one that follows the tree. */
  private declared: readonly (Registry | undefined)[] = [undefined];
  private above: Registry | undefined = undefined;

  protected override follow(): void {
    const above = engineOf(nearestRegistry(parentOf(this.site)));
    if (above === this.above) return;
    this.above = above;
    super.rebase(this.declared.map((base) => base ?? above));
  }

  protected override rebase(bases: readonly Registry[]): void {
    const declared = bases.map((base) => (base === this.above ? undefined : base));
    this.declared = declared.includes(undefined) ? declared : [...declared, undefined];
    super.rebase(this.declared.map((base) => base ?? this.above!));
  }

  protected override computeOrder(): Registry[] {
    // Sites inside each other would show as a cycle of bases. This reports the cause instead.
    findUpwards(this.site, () => false);
    return super.computeOrder();
  }

  override createTwin(): Components {
    return createSiteRegistry(this.site!, this.nameOfSite!);
  }

  override copyBases(original: this, translate: (base: Registry) => Registry): void {
    this.declared = original.declared.map((base) => base && translate(base));
    this.above = undefined;
  }
}

export function createSiteRegistry(site: object, nameOfSite: (site: object) => string): Components {
  const components = new Components();
  const engine = new SiteRegistry(components);
  engine.site = site;
  engine.nameOfSite = nameOfSite;
  replaceEngine(components, engine);
  return components;
}
