import { defineAnnotation, type Annotation } from 'adaptree/tree';
import { expectTypeOf } from 'expect-type';

const review = defineAnnotation('review', () => ({ state: 'draft', votes: [0] }), {
  version: 2,
  migrate: ({ status, ...old }) => ({ votes: [], ...old, state: status }),
});
expectTypeOf(review).toEqualTypeOf<Annotation<{ state: string; votes: number[] }>>();

defineAnnotation('count', () => 0, { version: 2, migrate: (old) => old * 10 });
defineAnnotation('label', () => ({ text: '' }), { version: 2, migrate: (old: string) => ({ text: old }) });
defineAnnotation<string[]>('tags', () => [], { version: 2, migrate: (old) => old.map((tag) => tag.trim()) });
// @ts-expect-error The value is a number.
defineAnnotation('count', () => 0, { version: 2, migrate: () => 'none' });
