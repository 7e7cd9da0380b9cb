// Reads as much of a statement as it takes to find its placeholders and its end.
import { InvalidArgumentError } from '@adaptree/interface';
import { badArgument, checkArray, checkString } from '@adaptree/interface/internal';
import type { Dialect, SqlValue } from '../types.js';

interface Statement {
  /** With the engine's own placeholders. */
  readonly text: string;
  readonly placeholders: number;
  /** Its words in upper case and its signs, without space and comments. */
  readonly tokens: readonly string[];
}

const WORD = /[\w\u0080-\uffff][\w$\u0080-\uffff]*/y;
const DOLLAR_QUOTE = /\$(?:[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*)?\$/y;

function matchAt(pattern: RegExp, sql: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(sql)?.[0];
}

/** Where what is open ends. If it does not, the engine will say so. */
function after(closer: string, sql: string, from: number): number {
  const at = sql.indexOf(closer, from);
  return at < 0 ? sql.length : at + closer.length;
}

function endOfComment(sql: string, start: number, dialect: Dialect): number | undefined {
  if (sql.startsWith('--', start)) return after('\n', sql, start);
  if (!sql.startsWith('/*', start)) return undefined;
  if (dialect === 'sqlite') return after('*/', sql, start + 2);
  // PostgreSQL's comments nest.
  let at = start + 2;
  for (let depth = 1; depth > 0 && at < sql.length;) {
    const change = sql.startsWith('/*', at) ? 1 : sql.startsWith('*/', at) ? -1 : 0;
    depth += change;
    at += change === 0 ? 1 : 2;
  }
  return at;
}

/** The end of PostgreSQL's `E'…'`, in which a backslash escapes a quote. */
function endOfEscapeString(sql: string, start: number): number {
  let at = start + 2;
  while (at < sql.length && (sql[at] !== "'" || sql[at + 1] === "'")) at += sql[at] === '\\' || sql[at] === "'" ? 2 : 1;
  return at + 1;
}

/** A doubled quote reads as two texts in a row, which comes to the same. */
function endOfToken(sql: string, at: number, dialect: Dialect): number {
  const sign = sql[at]!;
  if (sign === "'" || sign === '"') return after(sign, sql, at + 1);
  if (sql.startsWith('??', at)) return at + 2;
  if (dialect === 'sqlite') {
    if (sign === '`' || sign === '[') return after(sign === '[' ? ']' : sign, sql, at + 1);
  } else {
    if (sign.toUpperCase() === 'E' && sql[at + 1] === "'") return endOfEscapeString(sql, at);
    const tag = matchAt(DOLLAR_QUOTE, sql, at);
    if (tag) return after(tag, sql, at + tag.length);
  }
  return at + (matchAt(WORD, sql, at)?.length ?? 1);
}

export function readStatement(sql: string, dialect: Dialect): Statement {
  const tokens: string[] = [];
  let text = '';
  let placeholders = 0;
  for (let at = 0; at < sql.length;) {
    const commentEnd = endOfComment(sql, at, dialect);
    const end = commentEnd ?? endOfToken(sql, at, dialect);
    const token = sql.slice(at, end);
    at = end;
    if (commentEnd === undefined && token.trim() !== '') tokens.push(token.toUpperCase());
    if (token === '?') placeholders++;
    if (dialect === 'sqlite') text += token;
    // The spaces keep `LIMIT?` from becoming one word.
    else text += token === '?' ? ` $${placeholders} ` : token === '??' ? '?' : token;
  }
  return { text, placeholders, tokens };
}

const TRANSACTION_CONTROL = /^(BEGIN|START|COMMIT|END|ROLLBACK|ABORT|(PREPARE|SET|SET LOCAL|SET SESSION) TRANSACTION) /;
/** These have statements inside them, each with its semicolon, up to an `END`. */
const HAS_BODY = /^CREATE (TEMP |TEMPORARY )?TRIGGER .* BEGIN |^CREATE .* BEGIN ATOMIC /s;

/** `node:sqlite` would drop a second statement without a word. */
function isOneStatement(tokens: readonly string[]): boolean {
  const bodyEnd = tokens.findIndex((token, index) => token === 'END' && tokens[index - 1] === ';');
  const hasBody = bodyEnd >= 0 && HAS_BODY.test(tokens.slice(0, tokens.indexOf(';')).join(' '));
  const end = tokens.indexOf(';', hasBody ? bodyEnd : 0);
  return tokens.length > 0 && end !== 0 && (end < 0 || tokens.slice(end).every((token) => token === ';'));
}

function isSqlValue(value: unknown): boolean {
  if (typeof value === 'number') return !Number.isNaN(value);
  const isBytes = Object.prototype.toString.call(value) === '[object Uint8Array]';
  return value === null || typeof value === 'string' || typeof value === 'bigint' || isBytes;
}

/** A plugin's statement as the engine takes it. */
export function checkStatement(sql: string, params: readonly SqlValue[], dialect: Dialect): string {
  const { text, placeholders, tokens } = readStatement(checkString(sql, 'tx.query: the statement'), dialect);
  if (sql.includes('\0')) throw badArgument('tx.query: the statement', 'free of \\0', sql);
  if (!isOneStatement(tokens)) throw new InvalidArgumentError('tx.query takes one statement at a time.');
  if (TRANSACTION_CONTROL.test(`${tokens.slice(0, 3).join(' ')} `)) {
    const advice = 'Return from its function to commit, and throw to roll back.';
    throw new InvalidArgumentError(`tx.query cannot run ${tokens[0]}: the store controls the transaction. ${advice}`);
  }
  if (checkArray(params, 'tx.query: the parameters').length !== placeholders) {
    throw new InvalidArgumentError(`tx.query: the statement has ${placeholders} ? for ${params.length} parameters.`);
  }
  for (const [index, value] of params.entries()) {
    if (isSqlValue(value)) continue;
    throw badArgument(`tx.query: params[${index}]`, 'a string, a number, a bigint, a Uint8Array or null', value);
  }
  return text;
}
