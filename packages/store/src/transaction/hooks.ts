import { bindSite, getSiteManager } from '@adaptree/component';
import { leaseRegistry, type Release } from '@adaptree/component/internal';
import type { Transaction } from '../types.js';
import type { AwaitedHandlers } from './handlers.js';

/** The hooks of one attempt. Each runs in the site that was current when it was added, and keeps that at work. */
export class Hooks {
  private readonly before: ((tx: Transaction) => unknown)[] = [];
  private readonly after: (() => unknown)[] = [];
  private readonly leases: Release[] = [];
  private takenBefore = 0;

  constructor(private readonly handlers: AwaitedHandlers) {}

  addBeforeCommit(hook: (tx: Transaction) => unknown): void {
    this.before.push(this.bind(hook));
  }

  addAfterCommit(hook: () => unknown): void {
    this.after.push(this.bind(hook));
    this.handlers.noteAfterCommit();
  }

  get hasBeforeCommit(): boolean {
    return this.takenBefore < this.before.length;
  }

  /** The oldest `beforeCommit` that has not been taken. */
  takeBeforeCommit(): ((tx: Transaction) => unknown) | undefined {
    return this.hasBeforeCommit ? this.before[this.takenBefore++] : undefined;
  }

  get afterCommit(): readonly (() => unknown)[] {
    return this.after;
  }

  /** Once they have run, or never will. */
  releaseSites(): void {
    for (const release of this.leases) release();
  }

  private bind<Args extends unknown[]>(hook: (...args: Args) => unknown): (...args: Args) => unknown {
    const release = leaseRegistry(getSiteManager());
    if (release) this.leases.push(release);
    return bindSite(hook);
  }
}
