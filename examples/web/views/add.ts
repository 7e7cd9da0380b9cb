// Adds a tenant to the root, or a page or a folder to any other folder.
import { definePlugin } from 'adaptree/component';
import { safeParse } from 'adaptree/schema';
import { Folder, Page, type Content } from '../content.js';
import { IButton, IView, type Reply, type Screen } from '../contracts.js';
import { guard, toEdit } from '../guard.js';
import { formScreen, inputs, type Sent } from '../page/forms.js';
import { GetRequest, PostRequest, type WebRequest } from '../requests.js';
import { makeTenant } from '../tenants.js';
import { urlOf } from '../urls.js';
import { IName, readName } from './names.js';

interface Kind {
  noun: string;
  Class: new () => Content;
  isForRoot: boolean;
}

const KINDS: Kind[] = [
  { noun: 'page', Class: Page, isForRoot: false },
  { noun: 'folder', Class: Folder, isForRoot: false },
  { noun: 'tenant', Class: Folder, isForRoot: true },
];

function addForm({ noun, Class }: Kind, folder: Folder, request: WebRequest, sent?: Sent): Screen {
  const blank = new Class();
  const body = [...inputs(IName, blank, sent), ...inputs(blank.schema, blank, sent)];
  return formScreen(folder, request, { heading: `Add a ${noun}`, submit: 'Add', body });
}

async function save(kind: Kind, folder: Folder, request: PostRequest): Promise<Reply> {
  const content = new kind.Class();
  const { name, issues } = await readName(request, folder, content);
  const fields = safeParse(content.schema, request.form);
  if (!name || !fields.success) {
    const sent = { typed: request.form, issues: [...issues, ...(fields.issues ?? [])] };
    return { ...addForm(kind, folder, request, sent), status: 422 };
  }
  Object.assign(content, fields.value);
  if (kind.isForRoot) makeTenant(content);
  folder.set(name, content);
  return { redirect: urlOf(content) };
}

export const add = definePlugin('add', (registry) => {
  for (const kind of KINDS) {
    const name = `add-${kind.noun}`;
    guard(registry, toEdit, name);
    // A factory that gives `undefined` declines: there is then no such view, and no such button.
    const fits = (folder: Folder): boolean => kind.isForRoot === (folder.parent === null);
    registry.registerAdapter((folder, request) => (fits(folder) ? addForm(kind, folder, request) : undefined), {
      required: [Folder, GetRequest],
      provided: IView,
      name,
    });
    registry.registerAdapter((folder, request) => (fits(folder) ? save(kind, folder, request) : undefined), {
      required: [Folder, PostRequest],
      provided: IView,
      name,
    });
    registry.registerAdapter((folder) => (fits(folder) ? { label: `Add ${kind.noun}`, view: name } : undefined), {
      required: [Folder],
      provided: IButton,
      name,
      before: 'edit',
    });
  }
});
