import { performance } from 'node:perf_hooks';
import { ConflictError, ReadOnlyError } from '../../errors.js';
import { Deadline } from '../deadline.js';
import type { Connection, Engine, Mode } from '../engine.js';
import { Semaphore } from '../semaphore.js';
import { SqliteConnection } from './connection.js';
import { openDatabase, type Database, type DatabaseClass } from './driver.js';
import { cannotOpen, translate } from './errors.js';
import { overdueTurn } from './event-loop.js';
import { Handle } from './handle.js';
import { IN_MEMORY, type SqliteLocation } from './location.js';
import { LockSharing, untilNextTry } from './lock-sharing.js';
import { USUAL_WAL_BYTES, WalLimit } from './wal.js';

/** Each has two files open, and a cache of pages. */
const MOST_READERS = 64;

/** In milliseconds. */
const LONGEST_WITHOUT_A_TURN = 3;

/** None of these changes the file. */
const SETTINGS = [
  'PRAGMA busy_timeout = 0',
  'PRAGMA synchronous = FULL',
  // On macOS a plain fsync leaves the data in the drive's cache.
  'PRAGMA fullfsync = ON',
  `PRAGMA journal_size_limit = ${USUAL_WAL_BYTES}`,
].join('; ');

/** In kilobytes, taken as they are needed. A large transaction whose pages do not fit writes them again and again. */
const CACHE_OF_WRITER = 65_536;

/** The handles for reading, or the one for writing. */
class Lane {
  readonly semaphore: Semaphore;
  readonly idle: Handle[] = [];
  /** The others, with the time at which each began its transaction, the oldest first. */
  readonly busy = new Map<Handle, number>();

  constructor(size: number) {
    this.semaphore = new Semaphore(size);
  }
}

export class SqliteEngine implements Engine {
  readonly label: string;
  private readonly writing = new Lane(1);
  private readonly reading: Lane;
  /** A database in memory has neither of these. */
  private readonly sharing: LockSharing | undefined;
  private wal: WalLimit | undefined = undefined;

  constructor(
    private readonly Driver: DatabaseClass,
    private readonly location: SqliteLocation,
  ) {
    this.label = JSON.stringify(location.path);
    const isInMemory = location.path === IN_MEMORY;
    // A database in memory belongs to one handle.
    this.reading = isInMemory ? this.writing : new Lane(MOST_READERS);
    this.sharing = isInMemory ? undefined : new LockSharing();
  }

  get isBurdenedByReads(): boolean {
    return this.wal?.isTooLarge === true;
  }

  get freeConnections(): number {
    return this.reading.semaphore.available;
  }

  begin(mode: Mode, deadline: Deadline, first?: string): Connection | Promise<Connection> {
    if (mode !== 'read' && this.location.isReadOnly) {
      throw new ReadOnlyError(`${this.label} is opened with mode=ro. Use store.read(), or open it without that.`);
    }
    const { semaphore } = this.laneFor(mode);
    const tryNow = (): Connection | undefined => this.tryToBegin(mode, deadline, first);
    const keepTrying = async (): Promise<Connection> => {
      for (;;) {
        await untilNextTry();
        const connection = tryNow();
        if (connection) return connection;
      }
    };
    const start = (): Connection | Promise<Connection> => tryNow() ?? keepTrying();
    const startInTime = (): Connection | Promise<Connection> => this.duePause(mode, deadline)?.then(start) ?? start();
    return semaphore.acquire()?.then(startInTime) ?? startInTime();
  }

  async adopt(): Promise<void> {
    if (this.location.isReadOnly || this.writing.idle.length > 0) return;
    const deadline = new Deadline(Infinity);
    while (!this.unlessBusy(deadline, () => this.writing.idle.push(this.open(this.writing)))) await untilNextTry();
  }

  async close(): Promise<void> {
    for (const { semaphore, idle } of [this.reading, this.writing]) {
      await semaphore.untilIdle();
      for (const handle of idle.splice(0)) handle.database.close();
    }
  }

  private laneFor(mode: Mode): Lane {
    return mode === 'read' ? this.reading : this.writing;
  }

  /** For the sake of the -wal file, of other processes, or of this one's event loop. */
  private duePause(mode: Mode, deadline: Deadline): Promise<void> | undefined {
    const ofWriter = mode === 'read' ? undefined : (this.wal?.duePause(deadline) ?? this.sharing?.dueBreak());
    return ofWriter ?? overdueTurn(LONGEST_WITHOUT_A_TURN);
  }

  /** `undefined` while another process is in the way. The caller has a permit, which it loses with a failure. */
  private tryToBegin(mode: Mode, deadline: Deadline, first: string | undefined): Connection | undefined {
    try {
      return this.unlessBusy(deadline, () => this.beginNow(mode, first));
    } catch (error) {
      this.laneFor(mode).semaphore.release();
      throw error;
    }
  }

  private unlessBusy<T>(deadline: Deadline, work: () => T): T | undefined {
    deadline.check();
    try {
      return work();
    } catch (error) {
      if (!(error instanceof ConflictError)) throw error;
      deadline.obstacle = error;
      this.sharing?.noteRefused();
      return undefined;
    }
  }

  private beginNow(mode: Mode, first: string | undefined): Connection {
    const lane = this.laneFor(mode);
    const handle = lane.idle.pop() ?? this.open(lane);
    try {
      handle.run(mode === 'read' ? 'BEGIN' : 'BEGIN IMMEDIATE');
      // A reader has its snapshot only once it has read something.
      const firstRows = handle.run(first ?? 'SELECT 1 FROM sqlite_master LIMIT 1');
      lane.busy.set(handle, performance.now());
      if (mode !== 'read') this.sharing?.noteTaken();
      return new SqliteConnection(handle, this.label, mode, firstRows, () => this.giveBack(handle, mode));
    } catch (error) {
      handle.rollBack();
      lane.idle.push(handle);
      throw translate(error, this.label);
    }
  }

  private giveBack(handle: Handle, mode: Mode): void {
    const lane = this.laneFor(mode);
    if (mode !== 'read') this.sharing?.noteReleased();
    lane.busy.delete(handle);
    lane.idle.push(handle);
    lane.semaphore.release();
  }

  private open(lane: Lane): Handle {
    let database: Database;
    try {
      database = openDatabase(this.Driver, this.location.path, this.location.isReadOnly);
    } catch (error) {
      throw cannotOpen(error, this.label);
    }
    try {
      const handle = new Handle(database);
      database.exec(SETTINGS);
      // The mode is kept in the file. Only the writer sets it, so that a file which we refuse stays as it was.
      if (lane !== this.reading) {
        database.exec(`PRAGMA journal_mode = WAL; PRAGMA cache_size = -${CACHE_OF_WRITER}`);
        this.wal = new WalLimit(handle, () => this.reading.busy.values().next().value ?? Infinity);
      }
      return handle;
    } catch (error) {
      database.close();
      throw translate(error, this.label);
    }
  }
}
