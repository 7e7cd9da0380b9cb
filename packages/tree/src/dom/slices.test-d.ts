import type { SliceBound } from 'adaptree/tree/dom';
import { expectTypeOf } from 'expect-type';

expectTypeOf<SliceBound>().toEqualTypeOf<number | null | undefined>();
