import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';

interface Limits {
  readonly memoryMiB: number;
  /** For the jobs before it to end. */
  readonly waitMs: number;
  readonly workMs: number;
  /** A thread with no job for this long is ended, and its memory given back. */
  readonly idleMs: number;
}

type Overrun = 'out of memory' | 'out of time';

const watchEveryMs = 100;

/**
 * A worker thread that is started when it is needed. An instance has memory for only one, so all
 * threads' jobs take turns, and a job ends any other thread that is idle.
 */
export class Thread<Job, Result> {
  static #last: Promise<unknown> = Promise.resolve();
  static #latest: Thread<never, unknown> | undefined;
  #worker: Worker | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly script: URL,
    private readonly limits: Limits,
  ) {}

  run(job: Job): Promise<Result | Overrun | 'busy'> {
    return new Promise((resolve, reject) => {
      let isWanted = true;
      const waiting = setTimeout(() => {
        isWanted = false;
        resolve('busy');
      }, this.limits.waitMs);
      Thread.#last = Thread.#last.then(async () => {
        clearTimeout(waiting);
        if (isWanted) await this.#work(job).then(resolve, reject);
      });
    });
  }

  async #work(job: Job): Promise<Result | Overrun> {
    clearTimeout(this.#idleTimer);
    if (Thread.#latest && Thread.#latest !== this) await Thread.#latest.#end();
    Thread.#latest = this;
    const worker = (this.#worker ??= this.#start());
    const over = new AbortController();
    const { signal } = over;
    try {
      worker.postMessage(job);
      const replied = once(worker, 'message', { signal }) as Promise<[Result]>;
      const late = sleep(this.limits.workMs, 'out of time' as const, { signal });
      const outcome = await Promise.race([replied, late, this.#watchMemory(worker, signal)]);
      if (typeof outcome === 'string') {
        await this.#end();
        return outcome;
      }
      this.#idleTimer = setTimeout(() => void this.#end(), this.limits.idleMs).unref();
      return outcome[0];
    } catch (error) {
      await this.#end();
      if ((error as { code?: string }).code === 'ERR_WORKER_OUT_OF_MEMORY') return 'out of memory';
      throw error;
    } finally {
      over.abort();
    }
  }

  /** The thread's own limit leaves buffers out, and gives way to a `--max-old-space-size`. */
  async #watchMemory(worker: Worker, signal: AbortSignal): Promise<Overrun> {
    for (;;) {
      await sleep(watchEveryMs, undefined, { signal });
      // A thread that has died says why by its error.
      const heap = await worker.getHeapStatistics().catch(() => undefined);
      const bytes = heap ? heap.used_heap_size + heap.external_memory : 0;
      if (bytes > this.limits.memoryMiB * 2 ** 20) return 'out of memory';
    }
  }

  #start(): Worker {
    const resourceLimits = { maxOldGenerationSizeMb: this.limits.memoryMiB };
    const worker = new Worker(this.script, { resourceLimits, execArgv: [] });
    // Between jobs nothing else listens, and an error with no listener would end the instance.
    worker.on('error', () => {
      if (this.#worker === worker) this.#worker = undefined;
    });
    worker.unref();
    return worker;
  }

  async #end(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    await worker?.terminate();
  }
}
