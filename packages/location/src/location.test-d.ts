import { copy } from 'adaptree/copy';
import { defineInterface, implementer } from 'adaptree/interface';
import {
  getParents,
  ILocation,
  Located,
  located,
  Location,
  LocationProxy,
  queryTraverse,
  traverse,
} from 'adaptree/location';
import { expectTypeOf } from 'expect-type';

const IPage = defineInterface<{ text: string }>('app.IPage');

class Folder extends Located(Map<string, Location>) {
  title = '';
}
const folder = new Folder([['a', new Location()]]);
expectTypeOf(folder.get('a')).toEqualTypeOf<Location | undefined>();
expectTypeOf(folder.__name__).toEqualTypeOf<string | null>();
expectTypeOf(copy(folder)).toEqualTypeOf<Folder>();

expectTypeOf(located({ size: 1 }, folder, 'data')).toExtend<{ size: number; __name__: string | null }>();
expectTypeOf(new LocationProxy([1])).toExtend<number[] & Location>();

export class Noted extends LocationProxy<{ text: string }> {
  note(): string {
    return `${this.__name__}: ${this.text}`;
  }
}

expectTypeOf(traverse(folder, 'a')).toBeUnknown();
expectTypeOf(traverse(folder, 'a', { as: IPage })).toEqualTypeOf<{ text: string }>();
expectTypeOf(queryTraverse(folder, ['a'], { as: IPage })).toEqualTypeOf<{ text: string } | undefined>();
expectTypeOf(traverse(folder, '.', { as: Folder })).toEqualTypeOf<Folder>();
expectTypeOf(getParents(folder).map((each) => each.__name__ ?? '')).toEqualTypeOf<string[]>();
// @ts-expect-error without `as`, the result is not known to be anything
export const unchecked: string = traverse(folder, 'a');
// @ts-expect-error a primitive has no place
new LocationProxy(5);

// @ts-expect-error a location has a __parent__
@implementer(ILocation)
export class Nowhere {}

// The base keeps its type parameter.
class Box<T> {
  constructor(readonly content: T) {}
}
class Parcel extends Located(Box)<number> {}
expectTypeOf(new Parcel(1).content).toEqualTypeOf<number>();
expectTypeOf(new Parcel(1).__name__).toEqualTypeOf<string | null>();
