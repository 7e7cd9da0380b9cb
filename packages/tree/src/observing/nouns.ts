// Messages call observers and children by the nouns that their classes choose, as in `There is already an option named
// "a" in menu "File"`. Two guesses serve that, and nothing but the wording of a message rests on either:
// - Children that are given to a constructor are added before a subclass's `type = 'menu'` is set, so for a refusal at that
//   moment the noun is read from the class's source.
// - A class gives its noun without an article, so `a` or `an` is chosen by the first letters.
import { describe, sourceOf } from '@adaptree/interface/internal';
import { baseNameOf } from '../structure/list-node.js';

type NounKey = 'type' | 'childType';

/** Observers that are taking the children given to their constructor. Their subclasses' fields are not set yet. */
export const underConstruction = new WeakSet<object>();

/** A field that is set to a string literal, as it is written, and as compilers rewrite it for older targets. */
function literalIn(source: string, key: NounKey): string | undefined {
  const written = String.raw`(?:(?:^|[{};])\s*|\bthis\.)${key}\s*=`;
  const rewritten = String.raw`\(this,\s*["']${key}["'],(?:\s*\{[^{}]*?value:)?`;
  const literal = String.raw`\s*(["'\x60])([^"'\x60\\$\n]+)\1(?=\s*(?:[;,)}]|$))`;
  return new RegExp(`(?:${written}|${rewritten})${literal}`, 'm').exec(source)?.[2];
}

/** What a field is about to be. Only the source tells, short of running the user's constructor a second time. */
function comingNoun(observer: object, key: NounKey): string | undefined {
  for (let Class = observer.constructor; Class.prototype; Class = Object.getPrototypeOf(Class)) {
    const noun = literalIn(sourceOf(Class), key);
    if (noun !== undefined) return noun;
  }
  return undefined;
}

/** What messages call a node, or its children. */
export function nounOf(node: object, key: NounKey): string {
  const coming = underConstruction.has(node) ? comingNoun(node, key) : undefined;
  return coming ?? (node as Record<NounKey, string>)[key];
}

export function withArticle(noun: string): string {
  const startsWithVowel = /^[aeiou]/i.test(noun) && !/^(?:uni|use|uti|eu)/i.test(noun);
  return `${startsWithVowel ? 'an' : 'a'} ${noun}`;
}

/** Names an observer or a child in a message, by the noun that its class chose. */
export function label(node: object, noun: string = nounOf(node, 'type')): string {
  const name = baseNameOf(node);
  return name === '' ? `an unnamed ${noun}` : `${noun} ${describe(name)}`;
}
