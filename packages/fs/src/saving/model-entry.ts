import { parse, sep } from 'node:path';
import { getOrCreate } from '@adaptree/interface/internal';
import { childPath } from '../names.js';

/** An entry in a model of the disk. Renames are played through on the model, so that each step knows its paths. */
export class ModelEntry {
  readonly children = new Map<string, ModelEntry>();

  constructor(
    public name = '',
    public parent?: ModelEntry,
  ) {}

  get path(): string {
    let path = this.name;
    for (let above = this.parent; above?.parent; above = above.parent) path = childPath(above.name, path);
    return path;
  }

  /** The entry for an absolute path, in the model of which this is the top. */
  at(path: string): ModelEntry {
    const { root } = parse(path);
    const names = path.slice(root.length).split(sep);
    return names.filter((name) => name !== '').reduce((entry, name) => entry.child(name), this.child(root));
  }

  child(name: string): ModelEntry {
    return getOrCreate(this.children, name, () => new ModelEntry(name, this));
  }

  moveTo(parent: ModelEntry, name: string): void {
    this.parent!.children.delete(this.name);
    parent.children.set(name, this);
    this.parent = parent;
    this.name = name;
  }

  /** Whether it is one of these entries, or is inside one. */
  isWithin(entries: { has(entry: ModelEntry): boolean }): boolean {
    if (entries.has(this)) return true;
    for (let above = this.parent; above; above = above.parent) if (entries.has(above)) return true;
    return false;
  }
}
