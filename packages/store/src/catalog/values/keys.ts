// Every value is filed as a text whose bytes sort as the values do, so that one column serves all types and engines.

/** Sorts after every key. No key has this code point. */
export const TOP = '\u{10ffff}';

const MOST_CODE_POINTS = 500;
const SURROGATES = 0xd800;
/** The first of the 64 signs that follow an escape. */
const DIGIT = 0x30;

// eslint-disable-next-line no-control-regex
const TO_ESCAPE = /[\0\x01\ud7ff\p{Surrogate}\u{10fffe}\u{10ffff}]/gu;
// eslint-disable-next-line no-control-regex
const ESCAPED = /[\x01\u{10fffe}].|\ud7ff../gu;

/**
 * A column of text holds neither `\0` nor a lone surrogate. Each shares a neighbouring code point as its escape, which
 * keeps the order. At five bytes each, 500 of them still fit the 2,704 bytes of a row in a PostgreSQL index.
 */
function escapeOne(sign: string): string {
  const point = sign.codePointAt(0)!;
  if (point <= 1) return `\x01${point}`;
  if (point >= 0x10fffe) return `\u{10fffe}${point - 0x10fffe}`;
  const offset = point - (SURROGATES - 1);
  return String.fromCharCode(SURROGATES - 1, DIGIT + (offset >> 6), DIGIT + (offset & 63));
}

function unescapeOne(escaped: string): string {
  const point = escaped.codePointAt(0)!;
  const last = escaped.charCodeAt(escaped.length - 1) - DIGIT;
  if (point === SURROGATES - 1) return String.fromCharCode(point + (escaped.charCodeAt(1) - DIGIT) * 64 + last);
  return String.fromCodePoint((point === 1 ? 0 : point) + last);
}

export function stringKey(text: string): string {
  return text.replace(TO_ESCAPE, escapeOne);
}

export function stringOfKey(key: string): string {
  return key.replace(ESCAPED, unescapeOne);
}

/** The keys of a string's first 500 code points, which are sorted, and of the rest. */
export function splitKey(text: string): [head: string, rest: string] {
  if (text.length <= MOST_CODE_POINTS) return [stringKey(text), ''];
  let end = 0;
  for (let count = 0; count < MOST_CODE_POINTS && end < text.length; count++) {
    end += text.codePointAt(end)! > 0xffff ? 2 : 1;
  }
  return [stringKey(text.slice(0, end)), stringKey(text.slice(end))];
}

/** Whether a key is too short to be the head of a longer string. */
export function isWhole(key: string): boolean {
  return key.length < MOST_CODE_POINTS;
}

export const NUMBER_KEY_LENGTH = 16;

const bytes = /* @__PURE__ */ Buffer.alloc(8);

/** Doubles sort as their bits do, once a positive one has its sign bit turned, and a negative one all bits. */
function turnBits(isNegative: boolean): void {
  if (isNegative) for (let at = 0; at < 8; at++) bytes[at]! ^= 0xff;
  else bytes[0]! ^= 0x80;
}

export function numberKey(value: number): string {
  bytes.writeDoubleBE(value === 0 ? 0 : value);
  turnBits(value < 0);
  return bytes.toString('hex');
}

export function numberOfKey(key: string): number {
  bytes.write(key, 'hex');
  turnBits(bytes[0]! < 0x80);
  return bytes.readDoubleBE();
}

/** Sorts after a key, and before every greater one. */
export function justAfter(key: string): string {
  return `${key}\x01`;
}

/** By code point, as the engines do. `<` would put U+10000 before U+FFFF. */
export function compareKeys(a: string, b: string): number {
  if (a === b) return 0;
  const length = Math.min(a.length, b.length);
  for (let at = 0; at < length; at++) {
    if (a.charCodeAt(at) !== b.charCodeAt(at)) return a.codePointAt(at)! - b.codePointAt(at)!;
  }
  return a.length - b.length;
}
