import { alsoProvides } from 'adaptree/interface';
import { IRoot, locate, Located, Location } from 'adaptree/location';

export class Folder extends Located(Map) {
  add(name, child = new Folder()) {
    locate(child, this, name);
    this.set(name, child);
    return child;
  }
}

export function createRoot() {
  const root = new Folder();
  alsoProvides(root, IRoot);
  return root;
}

/** The last of `depth` locations, each inside the one before. */
export function chainBelow(top, depth) {
  let last = top;
  for (let level = 0; level < depth; level++) last = Object.assign(new Location(), { __parent__: last, __name__: 'n' });
  return last;
}
