import { alsoProvides, defineInterface, implementer, type Interface } from 'adaptree/interface';
import { IRoot, makeSite } from 'adaptree/location';
import { Bool, Choice, Int, Text, TextLine } from 'adaptree/schema';
import { OrderedNode, registerMarker, registerNodeType } from 'adaptree/tree';

export const IContent = defineInterface('web.IContent', {
  members: { title: new TextLine({ title: 'Title', maxLength: 80 }) },
});

export const IPage = defineInterface('web.IPage', {
  extends: [IContent],
  members: {
    body: new Text({ title: 'Text', required: false }),
    audience: new Choice({ title: 'Audience', values: ['everyone', 'customers'] }),
    minutes: new Int({ title: 'Minutes to read', min: 1, max: 60 }),
    featured: new Bool({ title: 'Featured' }),
  },
});

/** Marks a tenant that has chosen the festive theme. Markers are stored with the content; registrations are not. */
export const IFestive = defineInterface('web.IFestive');

@implementer(IContent)
export abstract class Content extends OrderedNode<Content> {
  title = '';
  /** The fields that its edit form has. */
  abstract get schema(): Interface<object>;
}

export class Folder extends Content {
  get schema(): Interface<object> {
    return IContent;
  }
}

@implementer(IPage)
export class Page extends Content {
  body: string | null = null;
  audience: 'everyone' | 'customers' = 'everyone';
  minutes = 1;
  featured = false;

  get schema(): Interface<object> {
    return IPage;
  }
}

registerNodeType('web.Folder', Folder);
registerNodeType('web.Page', Page);
registerMarker(IFestive);

/** Two tenants with a folder and a page each, for the first start. */
export function sampleContent(): Folder {
  const folder = (title: string): Folder => Object.assign(new Folder(), { title });
  const root = folder('Tenants');
  alsoProvides(root, IRoot);
  for (const name of ['acme', 'carnival']) {
    const page = Object.assign(new Page(), { title: 'Welcome', body: `This is the first page of ${name}.` });
    const tenant = folder(name).set('docs', folder('Documents').set('welcome', page));
    root.set(name, tenant);
    if (name === 'carnival') alsoProvides(tenant, IFestive);
    makeSite(tenant);
  }
  return root;
}
