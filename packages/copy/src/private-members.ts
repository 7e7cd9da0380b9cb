import { ownerOf, sourceOf } from '@adaptree/interface/internal';

/**
 * Getters that replace an `accessor`'s own, and keep its value in an ordinary property.
 * The private member that such an accessor compiles to is never used, so it does not stop a copy.
 */
export const openGetters = new WeakSet<object>();

const TOKEN = /\s+|\/\/.*|\/\*[^]*?\*\/|"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|#?[\p{IDC}$]+|\+\+|--|[^]/uy;
const TEMPLATE_TEXT = /(?:\\[^]|\$(?!{)|[^\\`$])*(?:`|\${)/y;
const REGEXP_BODY = /(?:\\.|\[(?:\\.|[^\]\\\n])*]|[^/\\[\n])+\//y;
/** After these a slash divides. After all else it opens a regular expression. */
const OPERAND = /^(?!(?:return|typeof|case|of|in|else|void|yield|await)$)(?:[\p{IDC}$#"'`)\]]|\+\+|--)/u;

/** A source's tokens with their depth in brackets. Comments go, and templates and regular expressions lose their text. */
function* tokensOf(source: string): Generator<[token: string, depth: number]> {
  const open: string[] = [];
  let position = 0;
  let previous = '';
  const take = (pattern: RegExp): string => {
    pattern.lastIndex = position;
    const text = pattern.exec(source)?.[0] ?? '';
    position += text.length;
    return text;
  };
  while (position < source.length) {
    let token = take(TOKEN);
    if (/^(?:\s|\/[/*])/.test(token)) continue;
    if ('([{'.includes(token)) open.push(token);
    else if (')]}'.includes(token) && open.pop() === '`') token = '`';
    if (token === '`' && take(TEMPLATE_TEXT).endsWith('{')) {
      open.push(token);
      token = '(';
    } else if (token === '/' && !OPERAND.test(previous) && take(REGEXP_BODY)) token = '"';
    yield [(previous = token), open.length];
  }
}

/** Whether the class of a prototype seems to give its instances private members. Only its source can tell. */
export function hasPrivateMembers(prototype: object): boolean {
  const owner = ownerOf(prototype);
  const source = owner ? sourceOf(owner) : '';
  if (!source.startsWith('class') || !source.includes('#')) return false;

  const declared = new Set<string>();
  const unused = new Set<string>();
  const recent: string[] = [];
  for (const [token, depth] of tokensOf(source)) {
    if (token.startsWith('#')) {
      const before = recent.slice(-8).join(' ');
      // A private name directly in the class's body is a declaration, unless it follows a dot.
      if (depth === 1 && !/(?:\.|(?<!\. |\S)static(?: [gs]et| async| accessor| \*)*)$/.test(before))
        declared.add(token);
      const getter = /^get ["']?(.+?)["']? \( \) { return this \.$/.exec(before)?.[1];
      if (getter && openGetters.has(Object.getOwnPropertyDescriptor(prototype, getter)?.get as object))
        unused.add(token);
    }
    recent.push(token);
  }
  return [...declared].some((name) => !unused.has(name));
}
