import { defineInterface, method, type Interface } from '@adaptree/interface';

/** What a hook returns to pass: the next hook is asked and, after the last, the object is copied as usual. */
export const ResumeCopy: unique symbol = Symbol('adaptree.ResumeCopy');

/** The key of a method by which a class is its own copy hook. It takes what `CopyHook.copy` takes. */
export const copyHook: unique symbol = Symbol.for('adaptree.copyHook');

/** Gives the copy of a part of the graph. */
export type CopyOf = <T>(original: T) => T;

/** Has a function run once the graph is whole. Its argument gives the finished copy of any original. */
export type RegisterCallback = (callback: (translate: CopyOf) => void) => void;

/** Decides how one object is copied. */
export interface CopyHook {
  /**
   * Gives the replacement for every reference to the object, or `ResumeCopy`.
   * What `copyOf` gives may be filled in only later, so store it but do not read it.
   * In a chain of more than 200 hooks that call `copyOf` on each other, a hook may be interrupted and run again.
   */
  copy(toplevel: unknown, register: RegisterCallback, copyOf: CopyOf): unknown;
}

/** Every object that `clone` reaches is adapted to this. */
export const ICopyHook: Interface<CopyHook> = defineInterface<CopyHook>('adaptree.copy.ICopyHook', {
  members: { copy: method() },
});

/**
 * Marks the class of a hook that shares what is outside the subtree. Its value is the `copy` method that does so,
 * which `clone` need not call: it decides the boundary itself, first, and in linear time.
 */
export const boundaryHook: unique symbol = Symbol('adaptree.boundaryHook');
