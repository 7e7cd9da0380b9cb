import { attribute, method, type Members } from '@adaptree/interface';

/** The `members` of a behavior's interface. Their prose stands on the type `T`, which also checks the names. */
export function membersOf<T>(names: {
  attributes?: readonly (keyof T & string)[];
  methods?: readonly (keyof T & string)[];
}): Members {
  const { attributes = [], methods = [] } = names;
  return Object.fromEntries([
    ...attributes.map((name) => [name, attribute()]),
    ...methods.map((name) => [name, method()]),
  ]);
}
