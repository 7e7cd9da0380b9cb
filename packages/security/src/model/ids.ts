import { badArgument, checkOptions, checkString, idTaken } from '@adaptree/interface/internal';

/** What `definePermission` and `defineRole` take. */
export interface DefinitionOptions {
  /** What a page shows for it. The default is its id. */
  title?: string;
  /** Take an id that is defined already, as a reloaded module must. */
  replace?: boolean;
}

export function isId(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

export function checkId(value: unknown, argument: string): string {
  if (isId(value)) return value;
  throw badArgument(argument, 'a string that is not empty', value);
}

/** Refuses the second definition of an id, unless it is meant. */
export function checkFree(
  defined: { has(id: string): boolean },
  id: string,
  call: string,
  replace: boolean | undefined,
): void {
  if (!defined.has(checkId(id, `${call}: the id`)) || replace === true) return;
  throw idTaken(call, id);
}

/** Checks the options of a definition, and gives its title. */
export function titleFrom(options: DefinitionOptions, id: string, call: string): string {
  checkOptions(options, `${call}: the options`, ['title', 'replace']);
  return options.title === undefined ? id : checkString(options.title, `${call}: title`);
}
