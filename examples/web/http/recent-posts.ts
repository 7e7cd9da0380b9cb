// A double click sends one post twice. The second gets the answer to the first, and does nothing.
import { createHash } from 'node:crypto';
import type { Answer } from '../publish.js';
import type { Visit } from '../requests.js';

const MOST_POSTS = 1000;

export class RecentPosts {
  private readonly answers = new Map<string, Promise<Answer | undefined>>();

  /** A post without a ticket, such as a script's, always runs. */
  once({ caller, query }: Visit, form: FormData, run: () => Promise<Answer | undefined>): Promise<Answer | undefined> {
    if (!query.has('ticket')) return run();
    const post = JSON.stringify([caller, [...query], [...form]]);
    const key = createHash('sha256').update(post).digest('base64');
    const known = this.answers.get(key);
    if (known) return known;

    const answer = run();
    this.answers.set(key, answer);
    const [oldest = ''] = this.answers.keys();
    if (this.answers.size > MOST_POSTS) this.answers.delete(oldest);
    // What was refused, or has failed, may be tried again.
    const forget = (): void => void this.answers.delete(key);
    answer.then((given) => (given && 'redirect' in given) || forget(), forget);
    return answer;
  }
}
