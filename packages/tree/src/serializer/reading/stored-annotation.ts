import { UnreadAnnotation } from '../../annotations/storage.js';

/** An annotation as a file had it. It can be copied and written again by a program that knows none of its types. */
export class StoredAnnotation extends UnreadAnnotation {
  constructor(
    /** The JSON of its own graph. */
    readonly text: string,
    /** The nodes, links and objects of the tree that the graph refers to. They are alive, and copied as any others. */
    readonly outer: readonly unknown[],
    private readonly build: (stored: StoredAnnotation, id: string) => unknown,
  ) {
    super();
  }

  read(id: string): unknown {
    return this.build(this, id);
  }
}
