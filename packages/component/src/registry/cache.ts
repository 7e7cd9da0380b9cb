import type { Spec } from '@adaptree/interface/internal';
import type { Registration, Source } from './registration.js';

/** A trie of answers, by interface and then by each object's spec. It holds all of those weakly. */
export class Answers {
  private next: WeakMap<object, Answers> | undefined = undefined;
  /** Most steps are only ever taken for one spec, such as the request's. That one is spared the map. */
  private first: Answers | undefined = undefined;
  private firstSerial = 0;
  /** `null` if it is known that there is none. */
  unnamed: Source | null | undefined = undefined;
  /** Hits only: names that miss may come from outside, without end. */
  named: Map<string, Source> | undefined = undefined;
  winners: readonly Source[] | undefined = undefined;
  all: readonly Registration[] | undefined = undefined;

  peek(key: object): Answers | undefined {
    return this.next?.get(key);
  }

  forSpec(spec: Spec): Answers {
    if (this.first === undefined) {
      this.first = new Answers();
      this.firstSerial = spec.serial;
    }
    return this.firstSerial === spec.serial ? this.first : (this.peek(spec) ?? this.add(spec));
  }

  add(key: object): Answers {
    const answers = new Answers();
    this.next ??= new WeakMap();
    this.next.set(key, answers);
    return answers;
  }
}

interface RecentAdapter {
  readonly asked: number;
  readonly object: number;
  readonly source: Source | null;
}

const RECENT_SLOTS = 128;

const NO_RECENT: readonly RecentAdapter[] = Array.from({ length: RECENT_SLOTS }, () => ({
  asked: 0,
  object: 0,
  source: null,
}));

function slotOf(asked: Spec, object: Spec): number {
  return (object.serial * 31 + asked.serial) & (RECENT_SLOTS - 1);
}

/** All that a registry has answered since it or a base last changed. */
export class Cache {
  readonly adapter = new Answers();
  readonly utility = new Answers();
  readonly subscriber = new Answers();
  readonly handler = new Answers();
  /** For `I(x)`, which two steps through the trie would slow by half. Serial numbers keep nothing alive. */
  private recent = NO_RECENT as RecentAdapter[];

  recentAdapter(asked: Spec, object: Spec): Source | null | undefined {
    const recent = this.recent[slotOf(asked, object)]!;
    return recent.object === object.serial && recent.asked === asked.serial ? recent.source : undefined;
  }

  rememberAdapter(asked: Spec, object: Spec, source: Source | null): void {
    if (this.recent === NO_RECENT) this.recent = [...NO_RECENT];
    this.recent[slotOf(asked, object)] = { asked: asked.serial, object: object.serial, source };
  }
}
