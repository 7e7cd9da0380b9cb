import { queryUtility } from '@adaptree/component';
import { classImplements } from '@adaptree/interface';
import { badArgument, checkFunction, checkString, describe } from '@adaptree/interface/internal';
import { hasMethod } from '../values/shapes.js';
import { IVocabularyFactory, IVocabularyRegistry } from './interfaces.js';
import type { ContextSourceBinder, Source, VocabularyLookup } from './interfaces.js';
import { toSourceAgain } from './sources.js';

/** No vocabulary is registered under a name. */
export class VocabularyRegistryError extends Error {
  override readonly name = 'VocabularyRegistryError';
  readonly code = 'ERR_VOCABULARY_REGISTRY';

  constructor(
    /** The name that was asked for. */
    readonly vocabularyName: string,
  ) {
    super(
      `Unknown vocabulary ${describe(vocabularyName)}: register it with getVocabularyRegistry(), or as a named IVocabularyFactory utility.`,
    );
  }
}

/** Vocabulary factories by name. A name that it does not have is looked up as an `IVocabularyFactory` utility. */
export class VocabularyRegistry {
  private readonly factories = new Map<string, ContextSourceBinder>();

  /** The vocabulary of that name for an object. It throws `VocabularyRegistryError` if there is none. */
  get(context: unknown, name: string): Source {
    return build(this.factories.get(name), context, name);
  }

  /** Registers the function that makes a vocabulary for an object, in place of any other of that name. */
  register(name: string, factory: ContextSourceBinder): void {
    checkFunction(factory, 'register: the factory');
    this.factories.set(checkString(name, 'register: the name'), factory);
  }
}
classImplements(VocabularyRegistry, IVocabularyRegistry);

function build(registered: ContextSourceBinder | undefined, context: unknown, name: string): Source {
  const factory = registered ?? queryUtility(IVocabularyFactory, name);
  if (!factory) throw new VocabularyRegistryError(name);
  return toSourceAgain(factory(context), `The vocabulary ${describe(name)}`);
}

let current: VocabularyLookup | undefined;

/** The registry in which a `Choice` looks up a vocabulary's name. Give the type of one that was set instead. */
export function getVocabularyRegistry<Registry extends VocabularyLookup = VocabularyRegistry>(): Registry {
  return (current ??= new VocabularyRegistry()) as Registry;
}

/** Replaces the registry in which a `Choice` looks up a vocabulary's name. */
export function setVocabularyRegistry(registry: VocabularyLookup): void {
  if (!hasMethod(registry, 'get')) throw badArgument('The registry', 'an object with get(context, name)', registry);
  current = registry;
}

/** Asks the registry, and then the utilities, which a registry of the user's may know nothing of. */
export function findVocabulary(context: unknown, name: string): Source {
  try {
    return toSourceAgain(getVocabularyRegistry().get(context, name), `The vocabulary ${describe(name)}`);
  } catch (error) {
    if (error instanceof VocabularyRegistryError && error.vocabularyName === name)
      return build(undefined, context, name);
    throw error;
  }
}
