// Texts are split and folded here and not by the engines, so that the two agree.

/** Soft hyphens, joiners and the like. The space of zero width does part words. */
const INVISIBLE = /(?!\u200b)\p{Default_Ignorable_Code_Point}/gu;
/** U+02BC counts as a letter. */
const APOSTROPHES = /[\u2018\u2019\u02bc]/g;
/** Normalizing sorts a row of marks, in the square of its length. The halfwidth signs of voiced kana become marks. */
const LONG_ROW_OF_MARKS = /[\p{M}\uff9e\uff9f]{30}(?=[\p{M}\uff9e\uff9f])/gu;
/** It ends such a row, as in Unicode's stream-safe format, and is dropped with the accents. */
const GRAPHEME_JOINER = '\u034f';
const ACCENTS = /[\u0300-\u036f]/g;
const RUN = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu;
const ASCII_RUN = /[a-z0-9]+/g;
const NOT_ASCII = /[\u0080-\uffff]/;
const WITHOUT_SPACES = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;

/** On Node 20 the segmenter takes time in the square of a text's length. */
const LONGEST_PIECE = 256;
/** The last words of a piece may have been cut wrongly, for want of what follows. */
const OVERLAP = 32;

let segmenter: Intl.Segmenter | undefined;

function plain(text: string): string {
  const visible = text.replace(INVISIBLE, '').replace(APOSTROPHES, "'");
  return visible.replace(LONG_ROW_OF_MARKS, `$&${GRAPHEME_JOINER}`);
}

/** Without case and accents. `ẞ` needs all three changes of case to become `ss`. */
export function fold(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  const caseless = plain(text).normalize('NFKD').toLowerCase().toUpperCase().toLowerCase();
  return caseless.normalize('NFKD').replace(ACCENTS, '').replaceAll('ς', 'σ');
}

function* segmentsOf(run: string): Generator<string> {
  segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
  for (let start = 0; start < run.length;) {
    const piece = run.slice(start, start + LONGEST_PIECE);
    const isLast = start + piece.length === run.length;
    for (const { segment, index } of segmenter.segment(piece)) {
      if (!isLast && index > 0 && index + segment.length > LONGEST_PIECE - OVERLAP) break;
      yield segment;
      start += segment.length;
    }
  }
}

/** The folded words of a text, in order. Whatever is no letter, digit or mark parts them. */
export function wordsOf(text: string): string[] {
  if (!NOT_ASCII.test(text)) return text.toLowerCase().match(ASCII_RUN) ?? [];
  const words: string[] = [];
  for (const run of plain(text).match(RUN) ?? []) {
    // The segmenter's dictionaries know composed letters of the usual width.
    const segments = WITHOUT_SPACES.test(run) ? segmentsOf(run.normalize('NFKC')) : [run];
    for (const segment of segments) words.push(fold(segment));
  }
  return words;
}
