import { domStyle } from './dom.js';
import { childrenStyle, nodespacesStyle, uuidStyle } from './mapping.js';
import { observedStyle, observerStyle } from './observing.js';
import type { Style } from './style.js';

const styles: Style<never>[] = [uuidStyle, childrenStyle, nodespacesStyle, domStyle, observedStyle, observerStyle];

/** For a kind of node that this module cannot import. */
export function addStyle<T extends object>(style: Style<T>): void {
  styles.push(style);
}

export function stylesOf(object: object): Style[] {
  return styles.filter((style) => style.applies(object)) as unknown as Style[];
}
