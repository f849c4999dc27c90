import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import type { Rehearsal } from '#functions/shop';
import type { Store } from '#functions/store';
import type { Emulators } from '../local/environment.js';
import { listen, type Listening } from '../pretend/listen.js';
import { readOriginal } from './copy.js';
import { basisOf } from './plan.js';
import { rehearse } from './rehearse.js';

const arrivalSeconds = 2;

interface Asked {
  readonly buyers: number;
  /** The request's idempotency key. */
  readonly key?: string;
}

/** Runs the rehearsals that the API passes on from the console, one at a time, and keeps the latest. */
export class RehearsalDesk {
  /** Only the API is told it, so no page in a browser on this machine can ask. */
  readonly url: string;
  #latest: Rehearsal = { state: 'none' };
  /** What the latest was a rehearsal of. */
  #basis: string | undefined;
  #run: { key?: string; stop: AbortController; ended: Promise<void> } | undefined;

  private constructor(
    private readonly listening: Listening,
    private readonly real: Store,
    private readonly emulators: Emulators,
  ) {
    const path = `/${randomUUID()}`;
    this.url = listening.url + path;
    listening.server.on('request', (req, res) => {
      if (req.url !== path) return void res.writeHead(404).end();
      this.#obey(req).then(
        (reply) => res.end(JSON.stringify(reply)),
        () => res.destroy(),
      );
    });
  }

  static async open(real: Store, emulators: Emulators): Promise<RehearsalDesk> {
    return new RehearsalDesk(await listen(), real, emulators);
  }

  async close(): Promise<void> {
    this.listening.stop();
    this.#forget();
    await this.#run?.ended;
  }

  async #obey(req: IncomingMessage): Promise<Rehearsal> {
    if (req.method === 'POST') this.#begin((await json(req)) as Asked);
    if (req.method === 'DELETE') this.#forget();
    const [latest, basis] = [this.#latest, this.#basis];
    return latest.result ? { ...latest, outdated: basis !== (await this.#basisNow()) } : latest;
  }

  async #basisNow(): Promise<string> {
    return basisOf(await readOriginal(this.real));
  }

  #begin({ buyers, key }: Asked): void {
    if (this.#latest.state === 'running' || (key && key === this.#run?.key)) return;
    const stop = new AbortController();
    const { signal } = stop;
    const show = (latest: Rehearsal): void => void (signal.aborted || (this.#latest = latest));
    const onProgress = (stage: string, done: number, total: number): void => {
      // The last buyers of one that has failed may still be heard from.
      if (this.#latest.state === 'running')
        show({ state: 'running', progress: { stage, done, total } });
    };
    show({ state: 'running', progress: { stage: 'Copying the shop', done: 0, total: 1 } });
    const crowd = { buyers, seconds: arrivalSeconds, signal, onProgress };
    const ended = Promise.resolve(this.#run?.ended)
      .then(async () => void (this.#basis = await this.#basisNow()))
      .then(() => rehearse(this.real, this.emulators, crowd))
      .then(
        (result) => show({ state: 'done', result }),
        (error: Error) => show({ state: 'failed', problem: error.message }),
      );
    this.#run = { key, stop, ended };
  }

  #forget(): void {
    this.#run?.stop.abort();
    this.#latest = { state: 'none' };
  }
}
