// The extension points: what the views and the plugins agree on.
import type { Plugin } from 'adaptree/component';
import { defineInterface, type Interface } from 'adaptree/interface';
import type { Acl, Entry, Permission } from 'adaptree/security';
import type { AnyIndex, Index, Store, Transaction } from 'adaptree/store';
import type { html } from 'hono/html';
import type { Content, Folder } from './content.js';

/** Markup from Hono's `html` template, which escapes every value that is put into it. */
export type Html = ReturnType<typeof html>;

/** A button that does something at once, or a link to a view. */
export interface Button {
  label: string;
  view: string;
  /** What it acts on. By default that is the content that is shown. */
  content?: Content;
  query?: Record<string, string>;
  /** Whether it changes something at once. Any other button is a link. */
  posts?: boolean;
}

/** What a post has to say, on the page that it leads to. */
export interface Message {
  text: string;
  /** The id of what went into the trash, for a button that takes it out again. */
  undo?: string;
}

/** What a view shows. The layout puts the rest of the page around it. */
export interface Screen {
  /** By default the content's title. */
  heading?: string;
  /** Prose that comes first. Its line breaks are kept. */
  text?: Html | string | null;
  main: Html;
  status?: 403 | 409 | 422;
  /** A screen to type in has no buttons around it, as any of them would lose the typing. */
  isForm?: boolean;
}

export interface Redirect {
  redirect: string;
  message?: Message;
  /** New text for the clipboard's cookie. */
  clipboard?: string;
  /** New text for the cookie that says who calls. */
  persona?: string;
}

export type Reply = Screen | Redirect;

/** A view may find out late that it has nothing to show. */
export type View = Reply | Promise<Reply | undefined>;

/** A view is an adapter of content and a request. Its name is the `?view=` of the address. */
export const IView = defineInterface<View>('web.IView');

/** A permission that is needed at a node. */
export type Need = readonly [Permission, Content];

/**
 * What a view needs besides `view`: an adapter of the content, with the view's name. It guards the view's page and
 * its post, and hides its buttons. A post that has none is refused.
 */
export const INeeds = defineInterface<readonly Need[]>('web.INeeds');

/** The toolbar shows every named adapter from the content to this, if the caller may use its view. */
export const IButton = defineInterface<Button>('web.IButton');

/** A widget is an adapter of a field. It shows a value, or what the user typed in its place. */
export const IWidget = defineInterface<(attributes: Html, value: unknown) => Html>('web.IWidget');

/** The words in the footer, and the class of `<body>`. */
export const IBrand = defineInterface<{ motto: string; look: string }>('web.IBrand');

/** A list of permissions that follows from the content. Each subscription adapter to this keeps one. */
export const IDerivedList = defineInterface<{ acl: Acl; entries(tx: Transaction): Entry[] }>('web.IDerivedList');

/** The store keeps every named utility of this. */
export const IIndex = defineInterface<AnyIndex>('web.IIndex');

export interface Facet {
  title: string;
  index: Index<'string'>;
  /** What to call each value. */
  labels: ReadonlyMap<string, string>;
}

/** The search counts its results by every named utility of this. */
export const IFacet = defineInterface<Facet>('web.IFacet');

/** A listing shows what each subscription adapter to this says of an item. */
export const ITag = defineInterface<string>('web.ITag');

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
