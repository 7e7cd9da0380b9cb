import { IRoot } from '@adaptree/location';
import { ACL_PREFIX } from '@adaptree/tree/internal';
import { expected, readingAt } from '../errors.js';
import { asObject, asString, type JsonObject, type TreeFile } from '../format.js';
import { parseFile } from '../reading/text.js';
import { layOut } from '../writing/text.js';
import { standingOf, usagesIn, type Usage } from './usage.js';
import { membersOf, objectOr, walk } from './walk.js';

function checkShape({ list, nodes }: TreeFile): void {
  if (list) expected('the record of one node, and no list');
  for (const record of nodes) asString(asObject(record, 'each of the nodes').type, 'the type');
}

/** A row's record as JSON, which can be asked and changed with none of its classes. */
export class RawRecord {
  private readonly file: TreeFile;
  private isChanged = false;

  /** @throws DeserializationError if the text is no record. */
  constructor(private readonly given: string) {
    this.file = parseFile(given);
    readingAt(
      () => '',
      () => checkShape(this.file),
    );
  }

  /** As it was given, unless something has been changed. */
  get text(): string {
    return this.isChanged ? layOut(this.file) : this.given;
  }

  /** The keys of the children that are in the record. */
  get childKeys(): string[] {
    return membersOf(this.top.children).map((pair) => String(membersOf(pair)[0]));
  }

  /** Those that a store files: of the node, and of the nodes that it has adopted, at any depth. */
  get uuids(): string[] {
    return this.recordsWithUuids().map(({ uuid }) => uuid as string);
  }

  /** The ids of the rows that its links lead to, in annotations too. */
  get links(): string[] {
    return this.linksToRows().map(({ link }) => link as string);
  }

  get usages(): Usage[] {
    return usagesIn(this.file);
  }

  /** Whether it has a type or an annotation that this program would write under another version or id. */
  get isOutdated(): boolean {
    return this.usages.some((usage) => usage.kind !== 'marker' && standingOf(usage) === 'outdated');
  }

  /** `null` empties a link. */
  redirectLinks(targetFor: (id: string) => string | null): void {
    for (const value of this.linksToRows()) {
      value.link = targetFor(value.link as string);
      this.isChanged = true;
    }
  }

  /** Takes what `uuids` gave, with others in some places. */
  replaceUuids(uuids: readonly string[]): void {
    this.recordsWithUuids().forEach((record, index) => {
      this.isChanged ||= record.uuid !== uuids[index];
      record.uuid = uuids[index]!;
    });
  }

  stopBeingRoot(): void {
    const markers = membersOf(this.top.provides);
    if (!markers.includes(IRoot.id)) return;
    if (markers.length === 1) delete this.top.provides;
    else this.top.provides = markers.filter((id) => id !== IRoot.id);
    this.isChanged = true;
  }

  /** A release that knew no lists of permissions has left those of an imported file in the record. */
  dropAcls(): void {
    const annotations = objectOr(this.top.annotations);
    for (const id of this.aclKeys()) {
      delete annotations[id];
      if (Object.keys(annotations).length === 0) delete this.top.annotations;
      this.isChanged = true;
    }
  }

  /** Writing leaves such lists out, as a commit puts them beside the record. */
  keepAclsOf(former: RawRecord): void {
    for (const id of former.aclKeys()) {
      this.top.annotations = { ...objectOr(this.top.annotations), [id]: objectOr(former.top.annotations)[id]! };
      Object.assign(this.file, { format: former.file.format });
      this.isChanged = true;
    }
  }

  private get top(): JsonObject {
    return this.file.nodes[0] as JsonObject;
  }

  private aclKeys(): string[] {
    return Object.keys(objectOr(this.top.annotations)).filter((id) => id.startsWith(ACL_PREFIX));
  }

  private linksToRows(): JsonObject[] {
    const links: JsonObject[] = [];
    if (!this.given.includes('"link"')) return links;
    walk(this.file, { tagged: (value) => void (typeof value.link === 'string' && links.push(value)) });
    return links;
  }

  private recordsWithUuids(): JsonObject[] {
    const records = this.file.nodes as JsonObject[];
    const adopted = new Set([0]);
    for (const index of adopted) {
      const { children, nodespaces } = records[index]!;
      for (const pair of [...membersOf(children), ...membersOf(nodespaces)]) {
        const { node } = objectOr(membersOf(pair)[1]);
        const { parent, otherParents } = objectOr(records[node as number]);
        if (parent === index || membersOf(otherParents).includes(index)) adopted.add(node as number);
      }
    }
    return Array.from(adopted, (index) => records[index]!).filter(({ uuid }) => typeof uuid === 'string');
  }
}
