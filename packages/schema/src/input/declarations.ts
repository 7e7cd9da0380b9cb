import { copyDeclaration } from '@adaptree/interface/internal';

/**
 * Declares what new objects provide, as late as nobody can tell. Declarations are kept in a `WeakMap`, whose youngest
 * keys cost the garbage collector most.
 */
export class LateDeclarations {
  private objects: object[] = [];
  private providers: object[] = [];

  /** The object is to provide what `provider` does. */
  add(object: object, provider: object): void {
    this.objects.push(object);
    this.providers.push(provider);
  }

  /** Call it before a user's code can see any of the objects. */
  declare(): void {
    const { objects, providers } = this;
    if (objects.length === 0) return;
    for (let index = 0; index < objects.length; index++) copyDeclaration(providers[index]!, objects[index]!);
    this.objects = [];
    this.providers = [];
  }
}
