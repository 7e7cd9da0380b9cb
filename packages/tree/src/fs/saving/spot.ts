import { parse, sep } from 'node:path';
import { getOrCreate } from '@adaptree/interface/internal';
import { childPath } from '../names.js';

/** An entry in a model of the disk. Renames are played through on the model, so that each step knows its paths. */
export class Spot {
  readonly children = new Map<string, Spot>();

  constructor(
    public name = '',
    public parent?: Spot,
  ) {}

  get path(): string {
    let path = this.name;
    for (let above = this.parent; above?.parent; above = above.parent) path = childPath(above.name, path);
    return path;
  }

  /** The spot for an absolute path, in the model of which this is the top. */
  at(path: string): Spot {
    const { root } = parse(path);
    const names = path.slice(root.length).split(sep);
    return names.filter((name) => name !== '').reduce((spot, name) => spot.child(name), this.child(root));
  }

  child(name: string): Spot {
    return getOrCreate(this.children, name, () => new Spot(name, this));
  }

  moveTo(parent: Spot, name: string): void {
    this.parent!.children.delete(this.name);
    parent.children.set(name, this);
    this.parent = parent;
    this.name = name;
  }

  /** Whether it is one of these spots, or is inside one. */
  isWithin(spots: { has(spot: Spot): boolean }): boolean {
    if (spots.has(this)) return true;
    for (let above = this.parent; above; above = above.parent) if (spots.has(above)) return true;
    return false;
  }
}
