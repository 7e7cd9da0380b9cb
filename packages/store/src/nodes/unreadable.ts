// What stands in for a row that cannot be read, so that it costs no more than itself.
import { Components, IComponentLookup } from '@adaptree/component';
import { retireRegistry } from '@adaptree/component/internal';
import { copyHook } from '@adaptree/copy';
import { conform, directlyProvidedBy, type Interface } from '@adaptree/interface';
import { describe, noteNodeClasses } from '@adaptree/interface/internal';
import { outlineOf } from '@adaptree/serializer/contract';
import { Adopt, DefaultInit, Nodify, OdictStorage, plumbing, UnsupportedOperationError } from '@adaptree/tree';
import type { AnyNode } from '@adaptree/tree';
import type { RowRecord } from './row.js';

function refusal(verb: string, node: UnreadableNode): Error {
  const problem = `Cannot ${verb} ${describe(node)}: its record could not be read, as its \`error\` tells.`;
  return new UnsupportedOperationError(`${problem} It can be listed, moved and removed.`, node);
}

/**
 * Stands in for a stored node that cannot be loaded, with the option `unreadable: 'placeholder'`. It can be listed, moved
 * and removed, and its record stays as it is. Nothing is found below one that is a site.
 */
export class UnreadableNode extends plumbing(Adopt, DefaultInit, Nodify, OdictStorage)<AnyNode> {
  constructor(
    /** The id under which its class was registered, unless the record is too damaged to tell. */
    readonly type: string | undefined,
    /** What reading the record, or starting the site's plugins, has thrown. */
    readonly error: unknown,
  ) {
    super();
  }

  /** Refuses, as only its class could tell which children it takes. */
  override set(_key: string, _child: AnyNode): this {
    throw refusal('put a child into', this);
  }

  /** Refuses, as a copy would lack the record. */
  [copyHook](): never {
    throw refusal('copy', this);
  }
}
noteNodeClasses(UnreadableNode);

/** A lookup for a site that could not be read fails, as the sites above must not answer in its place. */
function refuseLookups(node: UnreadableNode): void {
  let registry: Components | undefined;
  function registryOfSite(): Components {
    if (!registry) retireRegistry((registry = new Components()), () => refusal('look anything up in', node));
    return registry;
  }
  const value = (iface: Interface) => (iface === IComponentLookup ? registryOfSite() : undefined);
  Object.defineProperty(node, conform, { value });
}

/** It is never written. */
export class UnreadableRecord implements RowRecord {
  readonly node: UnreadableNode;
  readonly sites: readonly object[] = [];
  readonly type: string;
  readonly version = 1;
  /** Code below a site must not run without that site. */
  readonly hidesChildren: boolean;
  private readonly keys: number;

  constructor(
    private readonly text: string,
    error: unknown,
  ) {
    const { type, mayBeSite } = outlineOf(text);
    this.node = new UnreadableNode(type, error);
    this.type = type ?? '';
    this.hidesChildren = mayBeSite;
    if (mayBeSite) refuseLookups(this.node);
    this.keys = Object.keys(this.node).length;
  }

  startTracking(): void {}

  touch(): void {
    throw refusal('write', this.node);
  }

  changedRecord(): undefined {
    const { node } = this;
    if (Object.keys(node).length !== this.keys || directlyProvidedBy(node).length > 0) throw refusal('change', node);
  }

  baseline(): string {
    return this.text;
  }
}
