// What is stored: folders and pages. They know nothing of HTML, of SQL or of any plugin.
import { ISite } from 'adaptree/component';
import { classImplements, defineInterface, type Interface } from 'adaptree/interface';
import { LocationIterator } from 'adaptree/location';
import { Bool, Choice, Int, Text, TextLine } from 'adaptree/schema';
import { Lifecycle, Link, OrderedNode, plumbing, registerNodeType } from 'adaptree/tree';

export const IContent = defineInterface('web.IContent', {
  members: {
    title: new TextLine({ title: 'Title', maxLength: 80 }),
    body: new Text({ title: 'Text', required: false, maxLength: 1_000_000 }),
  },
});

export const IPage = defineInterface('web.IPage', {
  extends: [IContent],
  members: {
    audience: new Choice({ title: 'Audience', values: ['everyone', 'customers'] }),
    minutes: new Int({ title: 'Minutes to read', min: 1, max: 60 }),
    featured: new Bool({ title: 'Featured' }),
  },
});

/** `Lifecycle` makes it send an event when a child comes, goes or moves. */
export abstract class Content extends plumbing(Lifecycle, OrderedNode)<Content> {
  title = '';
  body: string | null = null;

  /** The fields that its forms have. */
  abstract get schema(): Interface<object>;

  /** What to call it in a link or a heading, also if the title is only spaces. */
  get label(): string {
    return this.title.trim() || 'Untitled';
  }
}

export class Folder extends Content {
  get schema(): Interface<object> {
    return IContent;
  }
}

export class Page extends Content {
  audience: 'everyone' | 'customers' = 'everyone';
  minutes = 1;
  featured = false;
  next = new Link<Page>(null);

  get schema(): Interface<object> {
    return IPage;
  }
}

classImplements(Content, IContent);
classImplements(Page, IPage);
registerNodeType('web.Folder', Folder);
registerNodeType('web.Page', Page);

/** A tenant is a folder in the root that is a site: it has a registry of its own. */
export function isTenant(content: Content): boolean {
  return ISite.providedBy(content);
}

/** The content itself and the folders above it, from the root down. */
export function trailOf(content: Content): Content[] {
  return [...LocationIterator(content)].filter((each) => each instanceof Content).reverse();
}

/** Only the root is in none. */
export function folderOf(content: Content): Folder | undefined {
  return content.acquire(Folder) ?? undefined;
}

/** Only the root has none. */
export function tenantOf(content: Content): Content | undefined {
  return trailOf(content).find(isTenant);
}
