import type { Interface } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import type { Registration } from './types.js';

export function label({ provided, name }: { provided: Interface; name: string }): string {
  return name === '' ? provided.name : `${provided.name} named ${describe(name)}`;
}

export function describeKind({ kind, isWrapper }: Registration): string {
  return isWrapper ? `${kind} wrapper` : kind;
}

export function describeKey(registration: Registration): string {
  const required = registration.required.map(describe).join(', ');
  return `${describeKind(registration)} ${label(registration)}${required && ` for ${required}`}`;
}

export function describeLookup(objects: readonly unknown[], provided: Interface, name: string): string {
  const subject = objects.length > 0 ? ` for ${objects.map(describe).join(', ')}` : '';
  return label({ provided, name }) + subject;
}
