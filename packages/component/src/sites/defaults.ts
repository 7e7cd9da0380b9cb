// A default stays with its object, so the owner of that object has a say in the site where it is made.

type DefaultMaker = <T>(object: object, make: () => T) => T;

/** Set by the first store, so that a program without one pays nothing. */
let maker: DefaultMaker | undefined;

export function setDefaultMaker(given: DefaultMaker): void {
  maker = given;
}

/** Runs a user's function that makes a default for an object. */
export function makeDefault<T>(object: object, make: () => T): T {
  return maker ? maker(object, make) : make();
}
