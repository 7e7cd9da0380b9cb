// A pattern of JSON Schema has no flags, and validators read it as if it had the flag `u`.

const SHORT_ESCAPE = String.raw`\\u[\da-fA-F]{4}|\\x[\da-fA-F]{2}|\\c[A-Za-z]|\\k<[^>]+>|\\[^]`;
const LONG_ESCAPE = String.raw`\\[pPu]\{[^}]+\}|\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}`;
const CLASS = String.raw`\[(?:\\[^]|[^\\\]])*\]`;
const GROUP_OR_COUNT = String.raw`\(\?(?:<[=!]|<[^>]+>|[^])|\{\d+(?:,\d*)?\}`;
const LINE_BREAK = String.raw`[\n\r\u2028\u2029]`;

/** The escapes of a source, and its single characters, with `others` as further pieces. */
function piecesOf(source: string, isUnicode: boolean, ...others: string[]): string[] {
  const kinds = [...(isUnicode ? [LONG_ESCAPE] : []), SHORT_ESCAPE, ...others, '[^]'];
  return source.match(new RegExp(kinds.join('|'), 'gu')) ?? [];
}

/** Without the flag `u` any character may be escaped, as in `\@`, and stands for itself. */
function withoutIdleEscape(piece: string): string {
  return /^\\[^$()*+./?[\\\]^{|}\dbBdDfnrsStvwW]$/u.test(piece) ? piece.slice(1) : piece;
}

/** A piece of an expression without the flag `u`, in the stricter syntax that the flag has. */
function inStrictSyntax(piece: string): string {
  if (['{', '}', ']'].includes(piece)) return `\\${piece}`;
  if (!piece.startsWith('[')) return withoutIdleEscape(piece);
  const parts = piecesOf(piece.slice(1, -1), false);
  const isSet = (index: number) => /^\\[dsw]$/i.test(parts[index] ?? '');
  const strict = parts.map((part, index) => {
    // The dash in `[\w-.]` makes no range.
    const isDash = part === '\\-' || (part === '-' && (isSet(index - 1) || isSet(index + 1)));
    return isDash ? '\\-' : withoutIdleEscape(part);
  });
  return `[${strict.join('')}]`;
}

let casedLetters: string[] | undefined;

function listCasedLetters(): string[] {
  // The planes above these two have no cases.
  const all = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code));
  return all.filter((letter) => /\p{Changes_When_Casemapped}/u.test(letter));
}

/** Letters in rising order, with `A-C` for `ABC`. */
function asRanges(letters: readonly string[]): string {
  const follows = (index: number) => letters[index]?.codePointAt(0) === (letters[index - 1]?.codePointAt(0) ?? NaN) + 1;
  const marked = letters.map((letter, index) => (follows(index) && follows(index + 1) ? '-' : letter));
  return marked.join('').replace(/-+/g, '-');
}

/** A piece that matches one character, with the letters written out for which the flag `i` makes a difference. */
function inBothCases(piece: string, flags: string): string {
  const exact = new RegExp(`^${piece}$`, flags);
  const caseless = new RegExp(`^${piece}$`, `${flags}i`);
  const letters = (casedLetters ??= listCasedLetters()).filter((each) => exact.test(each) !== caseless.test(each));
  if (letters.length === 0) return piece;
  const added = asRanges(letters);
  if (piece === '\\W') return `[^\\w${added}]`;
  if (!piece.startsWith('[')) return `[${added}${piece}]`;
  const [, start, inside] = /^(\[\^?)([^]*)]$/.exec(piece)!;
  return `${start}${added}${inside!.replace(/^-/, '\\-')}]`;
}

function withFlagsWrittenOut(piece: string, { dotAll, multiline, ignoreCase, flags }: RegExp): string {
  if (piece === '.') return dotAll ? '[\\s\\S]' : piece;
  if (piece === '^') return multiline ? `(?<=^|${LINE_BREAK})` : piece;
  if (piece === '$') return multiline ? `(?=$|${LINE_BREAK})` : piece;
  const isCharacter = !/^(?:[()|*+?{]|\\[bB])/.test(piece);
  return ignoreCase && isCharacter ? inBothCases(piece, /[uv]/.test(flags) ? 'u' : '') : piece;
}

function isValid(source: string): boolean {
  try {
    new RegExp(source, 'u');
    return true;
  } catch {
    return false;
  }
}

/** The pattern of JSON Schema that takes the same texts as an expression, if there is one. */
export function withoutFlags(expression: RegExp): string | undefined {
  const { source, flags, ignoreCase, sticky } = expression;
  const isUnicode = /[uv]/.test(flags);
  const given = piecesOf(source, isUnicode, CLASS, GROUP_OR_COUNT);
  const pieces = isUnicode ? given : given.map(inStrictSyntax);
  if (!isValid(pieces.join(''))) return undefined;
  // Neither an operation on sets nor a reference to a group in another case can be written out.
  if (flags.includes('v') && pieces.some((piece) => /^\[.*(?:\[|--|&&)/.test(piece))) return undefined;
  if (ignoreCase && pieces.some((piece) => /^\\[1-9k]/.test(piece))) return undefined;
  // A group such as `(?-i:a)` sets flags of its own, which few validators know.
  if (pieces.some((piece) => /^\(\?[-ims]/.test(piece))) return undefined;
  const plain = pieces.map((piece) => withFlagsWrittenOut(piece, expression)).join('');
  return sticky ? `^(?:${plain})` : plain;
}

/** Whether ECMAScript 5.1 reads a pattern alike. It knows no properties, names, lookbehind or characters above U+FFFF. */
export function isES5Pattern(pattern: string): boolean {
  const hasNewEscape = piecesOf(pattern, true).some((piece) => /^\\(?:[pPu]\{|k)|[^\0-\uffff]/u.test(piece));
  return !hasNewEscape && !piecesOf(pattern, true, CLASS, GROUP_OR_COUNT).some((piece) => piece.startsWith('(?<'));
}
