// Reads as much of a statement as it takes to find its placeholders and its end.
import { InvalidArgumentError } from '@adaptree/interface';
import { badArgument, checkArray, checkString } from '@adaptree/interface/internal';
import type { SqlValue } from '../types.js';

/** Where an engine reads a statement in its own way. */
export interface Syntax {
  endOfBlockComment(sql: string, start: number): number;
  /** The end of a quoted text or name of a kind that only this engine has, if one starts here. */
  endOfOwnQuote(sql: string, start: number): number | undefined;
  /** How a parameter is written. The first has the number 1. */
  placeholder(number: number): string;
  /** What `??` stands for. */
  readonly doubledQuestionMark: string;
}

interface Statement {
  /** With the engine's own placeholders. */
  readonly text: string;
  readonly placeholders: number;
  /** Its words in upper case and its signs, without space and comments. */
  readonly tokens: readonly string[];
}

const WORD = /[\w\u0080-\uffff][\w$\u0080-\uffff]*/y;

export function matchAt(pattern: RegExp, sql: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(sql)?.[0];
}

/** Where what is open ends. If it does not, the engine will say so. */
export function after(closer: string, sql: string, from: number): number {
  const at = sql.indexOf(closer, from);
  return at < 0 ? sql.length : at + closer.length;
}

function endOfComment(sql: string, start: number, syntax: Syntax): number | undefined {
  if (sql.startsWith('--', start)) return after('\n', sql, start);
  return sql.startsWith('/*', start) ? syntax.endOfBlockComment(sql, start) : undefined;
}

/** A doubled quote reads as two texts in a row, which comes to the same. */
function endOfToken(sql: string, at: number, syntax: Syntax): number {
  const sign = sql[at]!;
  if (sign === "'" || sign === '"') return after(sign, sql, at + 1);
  if (sql.startsWith('??', at)) return at + 2;
  return syntax.endOfOwnQuote(sql, at) ?? at + (matchAt(WORD, sql, at)?.length ?? 1);
}

export function readStatement(sql: string, syntax: Syntax): Statement {
  const tokens: string[] = [];
  let text = '';
  let placeholders = 0;
  for (let at = 0; at < sql.length;) {
    const commentEnd = endOfComment(sql, at, syntax);
    const end = commentEnd ?? endOfToken(sql, at, syntax);
    const token = sql.slice(at, end);
    at = end;
    if (commentEnd === undefined && token.trim() !== '') tokens.push(token.toUpperCase());
    if (token === '?') text += syntax.placeholder(++placeholders);
    else text += token === '??' ? syntax.doubledQuestionMark : token;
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
export function checkStatement(sql: string, params: readonly SqlValue[], syntax: Syntax): string {
  const { text, placeholders, tokens } = readStatement(checkString(sql, 'tx.query: the statement'), syntax);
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
