// The extension points: what the views and the plugins agree on.
import { ObjectEvent, type Plugin } from 'adaptree/component';
import { defineInterface, type Interface } from 'adaptree/interface';
import type { Store, Transaction } from 'adaptree/store';
import type { html } from 'hono/html';
import type { Folder } from './content.js';

/** Markup from Hono's `html` template, which escapes every value that is put into it. */
export type Html = ReturnType<typeof html>;

export abstract class WebRequest {
  constructor(
    readonly tx: Transaction<Folder>,
    readonly query: URLSearchParams,
    /** The text of the clipboard's cookie. */
    readonly clipboard: string,
  ) {}

  get viewName(): string {
    return this.query.get('view') ?? '';
  }
}

export class GetRequest extends WebRequest {}

export class PostRequest extends WebRequest {
  constructor(
    tx: Transaction<Folder>,
    query: URLSearchParams,
    clipboard: string,
    readonly form: FormData,
  ) {
    super(tx, query, clipboard);
  }
}

/** What a view shows. The layout puts the rest of the page around it. */
export interface Screen {
  /** By default the content's title. */
  heading?: string;
  /** Prose that comes first. Its line breaks are kept. */
  text?: Html | string | null;
  main: Html;
  status?: 409 | 422;
}

export interface Redirect {
  redirect: string;
  /** New text for the clipboard's cookie. */
  clipboard?: string;
}

export type Reply = Screen | Redirect;

/** A view is an adapter of content and a request. Its name is the `?view=` of the address. */
export const IView = defineInterface<Reply | Promise<Reply>>('web.IView');

export interface Button {
  label: string;
  url: string;
  /** Whether it changes something at once. Any other button is a link. */
  posts?: boolean;
}

/** The toolbar shows every named adapter from the content to this. */
export const IButton = defineInterface<Button>('web.IButton');

/** A widget is an adapter of a field. It shows a value, or what the user typed in its place. */
export const IWidget = defineInterface<(attributes: Html, value: unknown) => Html>('web.IWidget');

/** The words in the footer, and the class of `<body>`. */
export const IBrand = defineInterface<{ motto: string; look: string }>('web.IBrand');

export interface Feature {
  title: string;
  description: string;
  /** The tenants that have switched it on provide this. Markers are stored with content; registrations are not. */
  marker: Interface;
  /** Runs in the registry of each such tenant. */
  plugin: Plugin;
  isOnAtFirst?: boolean;
}

/** The settings page has a switch for every named utility of this. */
export const IFeature = defineInterface<Feature>('web.IFeature');

export const IStore = defineInterface<Store<Folder>>('web.IStore');

/** Assigning a field sends no event, so the edit view sends this one. */
export class ContentEdited extends ObjectEvent {}
