import type { Class } from '@adaptree/interface';
import { nodeTypes } from '../registry.js';
import { registerKnownTypes } from '../types/known.js';

/** The first record of a text has its type first, as the writer lays it out. */
const TYPE = /"type":\s*("(?:[^"\\]|\\.)*")/;
/** A string cannot hold this unescaped. A user's field called `link` can pass for one. */
const LINK_TO_ROW = /\{"link":"([\w-]+)"\}/g;

/** What a record tells without being read. Its class may be unknown, and its text damaged. */
export class Outline {
  constructor(private readonly text: string) {}

  /** The id of its node's type. */
  get type(): string | undefined {
    try {
      return JSON.parse(TYPE.exec(this.text)![1]!);
    } catch {
      return undefined;
    }
  }

  get Class(): Class | undefined {
    const { type } = this;
    registerKnownTypes();
    return type === undefined ? undefined : nodeTypes.byId.get(type)?.Class;
  }

  /** Also where the text does not tell. */
  get mayBeSite(): boolean {
    try {
      return JSON.parse(this.text).nodes[0].site !== undefined;
    } catch {
      return true;
    }
  }

  /** The ids that its links name, in annotations too, and perhaps some that are nobody's. */
  get links(): string[] {
    return Array.from(this.text.matchAll(LINK_TO_ROW), (match) => match[1]!);
  }
}

export function outlineOf(text: string): Outline {
  return new Outline(text);
}
