import { after, matchAt, type Syntax } from '../statements.js';

const DOLLAR_QUOTE = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;

/** Comments nest. */
function endOfBlockComment(sql: string, start: number): number {
  let at = start + 2;
  for (let depth = 1; depth > 0 && at < sql.length;) {
    const change = sql.startsWith('/*', at) ? 1 : sql.startsWith('*/', at) ? -1 : 0;
    depth += change;
    at += change === 0 ? 1 : 2;
  }
  return at;
}

/** The end of `E'…'`, in which a backslash escapes a quote. */
function endOfEscapeString(sql: string, start: number): number {
  let at = start + 2;
  while (at < sql.length && (sql[at] !== "'" || sql[at + 1] === "'")) {
    at += sql[at] === '\\' || sql[at] === "'" ? 2 : 1;
  }
  return at + 1;
}

function endOfOwnQuote(sql: string, start: number): number | undefined {
  if (sql[start]!.toUpperCase() === 'E' && sql[start + 1] === "'") return endOfEscapeString(sql, start);
  const tag = matchAt(DOLLAR_QUOTE, sql, start);
  return tag === undefined ? undefined : after(tag, sql, start + tag.length);
}

export const syntax: Syntax = {
  endOfBlockComment,
  endOfOwnQuote,
  // The spaces keep `LIMIT?` from becoming one word.
  placeholder: (number) => ` $${number} `,
  doubledQuestionMark: '?',
};
