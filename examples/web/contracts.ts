import { defineInterface } from 'adaptree/interface';
import type { html } from 'hono/html';
import type { Store } from './store.js';

/** Markup from Hono's `html` template, which escapes every value that is put into it. */
export type Html = ReturnType<typeof html>;

export class GetRequest {
  readonly method = 'GET';
}

export class PostRequest {
  readonly method = 'POST';
  constructor(readonly form: FormData) {}
}

export type Reply = { body: Html; status?: 422 } | { redirect: string };

/** A view is a named adapter of an object and a request. */
export const IView = defineInterface<Reply>('web.IView');

/** A widget is an adapter of a field. It shows a value, or what the user typed in its place. */
export const IWidget = defineInterface<(name: string, value: unknown) => Html>('web.IWidget');

export const IBrand = defineInterface<{ motto: string }>('web.IBrand');
export const IStore = defineInterface<Store>('web.IStore');
