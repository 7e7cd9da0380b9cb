import type { Interface } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import type { Key } from './keys.js';

/** As much of a key as a public registration shows. */
type Shown = Pick<Key, 'kind' | 'required' | 'provided' | 'name'> & { readonly isWrapper?: boolean };

export function label({ provided, name }: { provided: Interface; name: string }): string {
  return name === '' ? provided.name : `${provided.name} named ${describe(name)}`;
}

export function describeKind({ kind, isWrapper }: Shown): string {
  return isWrapper ? `${kind} wrapper` : kind;
}

export function describeKey(registration: Shown): string {
  const required = registration.required.map(describe).join(', ');
  return `${describeKind(registration)} ${label(registration)}${required && ` for ${required}`}`;
}

export function describeLookup(objects: readonly unknown[], provided: Interface, name: string): string {
  const subject = objects.length > 0 ? ` for ${objects.map(describe).join(', ')}` : '';
  return label({ provided, name }) + subject;
}
