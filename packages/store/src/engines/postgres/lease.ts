import type { Pool, PoolClient } from 'pg';

/** A client that is taken from the pool. Without a listener, the loss of its connection would end the process. */
export class Lease {
  /** Why the connection was lost, as the driver first said. */
  loss: Error | undefined = undefined;
  /** Whether the pool should close it, and not hand it out again. */
  isSpent = false;

  constructor(readonly client: PoolClient) {
    client.on('error', this.noteLoss);
  }

  private readonly noteLoss = (error: Error): void => {
    this.loss ??= error;
    this.isSpent = true;
  };

  giveBack(): void {
    if (!this.isSpent) this.client.off('error', this.noteLoss);
    this.client.release(this.isSpent);
  }
}

/** With a callback, as the server's last word may be in the same packet as its first, and come before a promise does. */
export function leaseFrom(pool: Pool): Promise<Lease> {
  return new Promise((resolve, reject) => {
    let lease: Lease | undefined;
    const take = (client: PoolClient | undefined): void => client && resolve((lease ??= new Lease(client)));
    const promised: unknown = pool.connect((error, client) => (error ? reject(error) : take(client)));
    // A subclass of the pool may know only the form with a promise.
    (promised as Promise<PoolClient | undefined> | undefined)?.then(take, reject);
  });
}
