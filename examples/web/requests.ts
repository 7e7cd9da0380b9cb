// A request as views see it.
import { randomUUID } from 'node:crypto';
import { may, type Caller, type Permission } from 'adaptree/security';
import type { Transaction } from 'adaptree/store';
import type { Content, Folder } from './content.js';
import type { Message } from './contracts.js';

/** What the browser has sent. */
export interface Visit {
  caller: Caller;
  query: URLSearchParams;
  /** The text of the clipboard's cookie. */
  clipboard: string;
  message: Message | undefined;
  /** Whether a browser will show the answer, and keep its address in its history. */
  isNavigation: boolean;
}

export abstract class WebRequest {
  /** Goes with every post from the page, so that a second click can be told from a second wish. */
  readonly ticket = randomUUID();

  constructor(
    readonly tx: Transaction<Folder>,
    readonly visit: Visit,
  ) {}

  get query(): URLSearchParams {
    return this.visit.query;
  }

  get viewName(): string {
    return this.query.get('view') ?? '';
  }

  /** A value of the form, or else of the address. */
  value(name: string): string | undefined {
    return this.query.get(name) ?? undefined;
  }

  may(permission: Permission, content: Content): boolean {
    return may(this.visit.caller, permission, content);
  }
}

export class GetRequest extends WebRequest {}

export class PostRequest extends WebRequest {
  constructor(
    tx: Transaction<Folder>,
    visit: Visit,
    readonly form: FormData,
  ) {
    super(tx, visit);
  }

  override value(name: string): string | undefined {
    return this.form.get(name)?.toString() ?? super.value(name);
  }
}
