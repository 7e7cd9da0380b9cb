import type { Caller } from '@adaptree/security';
import type { CatalogSession } from '../catalog/model/session.js';
import type { Journal } from '../commit/logging.js';
import type { Loader } from '../nodes/loader.js';
import type { Viewer } from '../permissions/viewer.js';
import type { SqlValue } from '../types.js';
import type { Callers } from './callers.js';
import type { Hooks } from './hooks.js';

/** What the calls of a transaction need of the attempt that runs them. */
export interface Session extends CatalogSession {
  readonly caller: Caller | undefined;
  /** `undefined` where nothing is hidden. */
  readonly viewer: Viewer | undefined;
  /** It passes over the rows that are hidden. */
  readonly loader: Loader;
  readonly callers: Callers;
  readonly hooks: Hooks;
  readonly journal: Journal;
  /** Gives the test that a node must pass for a call to hand it out. Ask anew after each `await`. */
  look(): (node: object) => boolean;
  /** Runs a call of the transaction after those before it. */
  call<T>(work: () => Promise<T> | T): Promise<T>;
  /** Runs a step of a call that may set handlers off. */
  withHandlers<T>(step: () => T): T;
  /** Runs a plugin's statement. */
  statement(sql: string, params: readonly SqlValue[]): Promise<object[]>;
}
