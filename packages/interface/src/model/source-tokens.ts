const TOKEN = /\s+|\/\/.*|\/\*[^]*?\*\/|"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|#?[\p{IDC}$]+|\+\+|--|[^]/uy;
const TEMPLATE_TEXT = /(?:\\[^]|\$(?!{)|[^\\`$])*(?:`|\${)/y;
const REGEXP_BODY = /(?:\\.|\[(?:\\.|[^\]\\\n])*]|[^/\\[\n])+\//y;
/** After these a slash divides. After all else it opens a regular expression. */
const OPERAND = /^(?!(?:return|typeof|case|of|in|else|void|yield|await)$)(?:[\p{IDC}$#"'`)\]]|\+\+|--)/u;

/** A source's tokens with their depth in brackets. Comments go, and templates and regular expressions lose their text. */
export function* tokensOf(source: string): Generator<[token: string, depth: number]> {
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
    previous = token;
    yield [token, open.length];
  }
}
