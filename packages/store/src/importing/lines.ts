// From bytes to lines, of which none is held that is too long.
import { ImportError } from '../errors.js';
import { MOST_BYTES_IN_A_LINE } from '../exports/format.js';

const LINE_FEED = 10;

/** Counts the lines of the bytes that pass, and refuses one that is too long as soon as it is. */
export class LineCounter {
  /** Of the line that has begun. */
  number = 1;
  private length = 0;

  /** Gives the offsets of the line feeds. */
  pass(chunk: Buffer): number[] {
    const ends: number[] = [];
    for (let start = 0; ; this.number++) {
      const end = chunk.indexOf(LINE_FEED, start);
      this.length += (end < 0 ? chunk.length : end) - start;
      // One more, for the CR of a CRLF.
      if (this.length > MOST_BYTES_IN_A_LINE + 1) {
        throw new ImportError(this.number, 'it is longer than 256 MB. Is this an export, with its line breaks?');
      }
      if (end < 0) return ends;
      ends.push(end);
      this.length = 0;
      start = end + 1;
    }
  }
}

export interface TextLine {
  readonly number: number;
  readonly text: string;
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** It drops a byte order mark. */
function decode(parts: readonly Buffer[], number: number): TextLine {
  const bytes = parts.length === 1 ? parts[0]! : Buffer.concat(parts);
  try {
    return { number, text: utf8.decode(bytes) };
  } catch (cause) {
    const isGzip = number === 1 && bytes[0] === 0x1f && bytes[1] === 0x8b;
    const reason = isGzip ? 'it is compressed. Unpack it first.' : 'it is damaged, or not in UTF-8. Export it again.';
    throw new ImportError(number, reason, { cause });
  }
}

/** The lines that are not blank, in a batch for each chunk. */
export async function* linesIn(chunks: AsyncIterable<Buffer>): AsyncGenerator<TextLine[]> {
  const counter = new LineCounter();
  const isFilled = ({ text }: TextLine): boolean => /\S/.test(text);
  let begun: Buffer[] = [];
  for await (const chunk of chunks) {
    const first = counter.number;
    let start = 0;
    const lines = counter.pass(chunk).map((end, index) => {
      const parts = [...begun, chunk.subarray(start, end)];
      begun = [];
      start = end + 1;
      return decode(parts, first + index);
    });
    if (start < chunk.length) begun.push(chunk.subarray(start));
    yield lines.filter(isFilled);
  }
  yield [decode(begun, counter.number)].filter(isFilled);
}
