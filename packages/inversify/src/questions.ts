// A binding is not told whether it is asked for as optional, nor which other bindings fit. This finds out.
import type { Container, Request } from './container.js';
import {
  beforeEachQuestion,
  injectionsOf,
  servicesOf,
  type Binding,
  type Injection,
  type Question,
} from './services.js';

const watched = new WeakSet<Container>();
/** The `get` that began last, and its container. Planning and the first value follow before any other can begin. */
let lastQuestion: Question | undefined;
let lastAsked: WeakRef<Container> | undefined;

export function watchQuestions(container: Container): void {
  if (watched.has(container)) return;
  watched.add(container);
  const reference = new WeakRef(container);
  beforeEachQuestion(container, (question) => {
    lastQuestion = question;
    lastAsked = reference;
  });
}

/** Whether the running `get` is an optional one for just this service. Each `get` says so once. */
export function takeOptionalQuestion(identifier: unknown, name: string): boolean {
  const question = lastQuestion;
  lastQuestion = undefined;
  return !!question?.optional && question.serviceIdentifier === identifier && (question.name ?? '') === name;
}

/** The bindings of a container that fit a request. */
function bindingsFor(request: Request, container: Container | undefined): Binding[] {
  const bindings = container && servicesOf(container).bindingService.get(request.serviceIdentifier);
  return [...(bindings ?? [])].filter((binding) => binding.isSatisfiedBy(request));
}

function injectionsOfClass(Class: object): (Injection | undefined)[] {
  const { constructorArguments, properties } = injectionsOf(Class);
  return [...constructorArguments, ...properties.values()];
}

/** What the service that a request is for wants injected. */
function injectionsFor(request: Request, container: Container): (Injection | undefined)[] {
  let bindings = bindingsFor(request, lastAsked?.deref());
  if (bindings.length === 0) bindings = bindingsFor(request, container);
  const { serviceIdentifier } = request;
  // A child container that is not connected may have bound a class to itself.
  if (bindings.length === 0 && typeof serviceIdentifier === 'function') return injectionsOfClass(serviceIdentifier);
  return bindings.flatMap(({ implementationType, metadata }): readonly (Injection | undefined)[] =>
    implementationType ? injectionsOfClass(implementationType) : (metadata?.arguments ?? []),
  );
}

function identifierOf({ value }: Injection): unknown {
  const lazy = value as { unwrap?(): unknown } | undefined;
  return typeof lazy === 'object' && lazy.unwrap ? lazy.unwrap() : value;
}

/** Whether a request comes from a service that injects it with `@optional()`, and nowhere without. */
export function isOptionalInjection(request: Request, container: Container): boolean {
  const consumer = request.getAncestor();
  if (!consumer) return false;
  const injections = injectionsFor(consumer, container).filter(
    (each) => each && identifierOf(each) === request.serviceIdentifier && each.name === request.name,
  );
  return injections.length > 0 && injections.every((each) => each!.optional);
}
