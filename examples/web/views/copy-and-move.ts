// Duplicates content, and copies or moves a selection through the clipboard, also between tenants.
import { definePlugin } from 'adaptree/component';
import { inside } from 'adaptree/location';
import { safeParse } from 'adaptree/schema';
import { html } from 'hono/html';
import { Content, Folder, isTenant } from '../content.js';
import { IButton, IView, type Button, type Message, type Reply } from '../contracts.js';
import { checkNeeds, guard, toArrange, toEdit, toView } from '../guard.js';
import { IClipboard, readClipboard, writeClipboard, type Clipboard } from '../page/clipboard.js';
import { listing } from '../page/listing.js';
import { notice, PAGE_SIZE } from '../page/parts.js';
import { PostRequest } from '../requests.js';
import { urlOf } from '../urls.js';
import { belowRoot } from './below-root.js';
import { settleName } from './names.js';

async function refuse(folder: Folder, request: PostRequest, reason: string): Promise<Reply> {
  return { main: html`${notice(reason)} ${await listing(folder, request)}`, status: 422 };
}

async function select(folder: Folder, request: PostRequest): Promise<Reply> {
  const result = safeParse(IClipboard, request.form);
  if (!result.success) return refuse(folder, request, `First tick what you mean, up to ${PAGE_SIZE} items.`);
  return { redirect: urlOf(folder), clipboard: writeClipboard(result.value) };
}

function obstacleTo({ mode, items }: Clipboard, folder: Folder): string | undefined {
  const isRoot = folder.parent === null;
  for (const item of items) {
    if (isRoot && !isTenant(item)) return `“${item.label}” must go into a tenant. Open one first.`;
    if (!isRoot && isTenant(item)) return `“${item.label}” is a tenant, and cannot go into one.`;
    if (mode === 'move' && inside(folder, item)) return `“${item.label}” cannot be moved into itself.`;
  }
  return undefined;
}

/** Copies or moves the items, and tells of those that could not keep their names. */
async function place(
  { mode, items }: Clipboard,
  folder: Folder,
  request: PostRequest,
): Promise<{ placed: Content[]; message?: Message }> {
  const { tx } = request;
  const wanted = items.map(({ name }) => name ?? '');
  let placed = items;
  if (mode === 'copy') {
    // They are copied as one, so the links among them lead to the copies.
    placed = (await tx.copyAllTo(items, folder)).map((name) => folder.getOrThrow(name));
  } else {
    for (const item of items) await tx.moveTo(item, folder);
  }

  const remarks: string[] = [];
  for (const [index, item] of placed.entries()) {
    const remark = await settleName(item, folder, request, wanted[index] ?? '');
    if (remark) remarks.push(remark);
  }
  const [first, ...others] = remarks;
  if (!first) return { placed };
  return { placed, message: { text: others.length > 0 ? `${first} ${others.length} more got a number too.` : first } };
}

async function paste(folder: Folder, request: PostRequest): Promise<Reply> {
  const cookie = request.visit.clipboard;
  const clipboard = await readClipboard(request, request.value('shown') ?? cookie);
  if (!clipboard) return refuse(folder, request, 'The clipboard is empty, or what it held has been deleted.');
  checkNeeds(request, clipboard.items.flatMap(clipboard.mode === 'move' ? toArrange : toEdit));
  const obstacle = obstacleTo(clipboard, folder);
  if (obstacle) return refuse(folder, request, obstacle);

  const { message } = await place(clipboard, folder, request);
  // What another tab has put into the clipboard since stays there.
  const held = await readClipboard(request, cookie);
  const isUsedUp = !held || held.items.every((item) => clipboard.items.includes(item));
  return { redirect: urlOf(folder), ...(message && { message }), ...(isUsedUp && { clipboard: '' }) };
}

function forget(content: Content): Reply {
  return { redirect: urlOf(content), clipboard: '' };
}

function pickUp(content: Content, folder: Folder, { tx }: PostRequest): Reply {
  return { redirect: urlOf(folder), clipboard: writeClipboard({ mode: 'move', ids: [tx.idOf(content)] }) };
}

async function duplicate(content: Content, folder: Folder, request: PostRequest): Promise<Reply> {
  const [copy = content] = (await place({ mode: 'copy', items: [content] }, folder, request)).placed;
  return { redirect: urlOf(copy), message: { text: `This is the copy. It has the name “${copy.name}”.` } };
}

function moveButton(content: Content): Button | undefined {
  return isTenant(content) ? undefined : { label: 'Move', view: 'move', posts: true };
}

function duplicateButton(): Button {
  return { label: 'Duplicate', view: 'duplicate', posts: true };
}

export const copyAndMove = definePlugin('copy and move', (registry) => {
  guard(registry, toEdit, 'select', 'paste');
  guard(registry, toArrange, 'move', 'duplicate');
  guard(registry, toView, 'forget');
  const provided = IView;
  registry.registerAdapter(select, { required: [Folder, PostRequest], provided, name: 'select' });
  registry.registerAdapter(paste, { required: [Folder, PostRequest], provided, name: 'paste' });
  registry.registerAdapter(forget, { required: [Content, PostRequest], provided, name: 'forget' });
  registry.registerAdapter(belowRoot(pickUp), { required: [Content, PostRequest], provided, name: 'move' });
  registry.registerAdapter(belowRoot(duplicate), { required: [Content, PostRequest], provided, name: 'duplicate' });
  registry.registerAdapter(belowRoot(moveButton), { required: [Content], provided: IButton, name: 'move' });
  registry.registerAdapter(belowRoot(duplicateButton), { required: [Content], provided: IButton, name: 'duplicate' });
});
