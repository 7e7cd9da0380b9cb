// Duplicates content, and copies or moves a selection through the clipboard, also between tenants.
import { definePlugin } from 'adaptree/component';
import { inside } from 'adaptree/location';
import { safeParse } from 'adaptree/schema';
import { html } from 'hono/html';
import { Content, Folder, isTenant } from '../content.js';
import { IButton, IView, PostRequest, type Button, type Reply } from '../contracts.js';
import { IClipboard, MOST_SELECTED, readClipboard, writeClipboard, type Clipboard } from '../page/clipboard.js';
import { listing } from '../page/listing.js';
import { notice } from '../page/parts.js';
import { urlOf } from '../urls.js';
import { belowRoot } from './below-root.js';

async function refuse(folder: Folder, request: PostRequest, reason: string): Promise<Reply> {
  return { main: html`${notice(reason)} ${await listing(folder, request)}`, status: 422 };
}

async function select(folder: Folder, request: PostRequest): Promise<Reply> {
  const result = safeParse(IClipboard, request.form);
  if (!result.success) return refuse(folder, request, `First tick what you mean, up to ${MOST_SELECTED} items.`);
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

async function paste(folder: Folder, request: PostRequest): Promise<Reply> {
  const clipboard = await readClipboard(request);
  if (!clipboard) return refuse(folder, request, 'The clipboard is empty, or what it held has been deleted.');
  const obstacle = obstacleTo(clipboard, folder);
  if (obstacle) return refuse(folder, request, obstacle);

  if (clipboard.mode === 'copy') {
    // They are copied as one, so the links among them lead to the copies. A name that is taken gets a number.
    await request.tx.copyAllTo(clipboard.items, folder);
  } else {
    for (const item of clipboard.items) await request.tx.moveTo(item, folder);
  }
  return { redirect: urlOf(folder), clipboard: '' };
}

function forget(content: Content): Reply {
  return { redirect: urlOf(content), clipboard: '' };
}

function pickUp(content: Content, folder: Folder, { tx }: PostRequest): Reply {
  return { redirect: urlOf(folder), clipboard: writeClipboard({ mode: 'move', ids: [tx.idOf(content)] }) };
}

async function duplicate(content: Content, folder: Folder, { tx }: PostRequest): Promise<Reply> {
  const name = await tx.copyTo(content, folder);
  return { redirect: urlOf(folder.getOrThrow(name)) };
}

function moveButton(content: Content): Button | undefined {
  return isTenant(content) ? undefined : { label: 'Move', url: urlOf(content, { view: 'move' }), posts: true };
}

function duplicateButton(content: Content): Button {
  return { label: 'Duplicate', url: urlOf(content, { view: 'duplicate' }), posts: true };
}

export const copyAndMove = definePlugin('copy and move', (registry) => {
  const provided = IView;
  registry.registerAdapter(select, { required: [Folder, PostRequest], provided, name: 'select' });
  registry.registerAdapter(paste, { required: [Folder, PostRequest], provided, name: 'paste' });
  registry.registerAdapter(forget, { required: [Content, PostRequest], provided, name: 'forget' });
  registry.registerAdapter(belowRoot(pickUp), { required: [Content, PostRequest], provided, name: 'move' });
  registry.registerAdapter(belowRoot(duplicate), { required: [Content, PostRequest], provided, name: 'duplicate' });
  registry.registerAdapter(belowRoot(moveButton), { required: [Content], provided: IButton, name: 'move' });
  registry.registerAdapter(belowRoot(duplicateButton), { required: [Content], provided: IButton, name: 'duplicate' });
});
