import { once } from 'node:events';
import { runAudit } from '#functions/http';
import type { LabSale } from '../lab/lab.js';
import { Pool } from '#cli/load/pool.js';
import { Deployment, type Arrangement } from '#cli/local/deployment.js';
import type { Instance } from '#cli/local/instance.js';
import { UserError } from '#cli/user-error.js';
import type { Sample } from './measure.js';
import type { Asking, Counts, Reading } from './servers/probe.js';

export function serverModule(name: 'probe' | 'ceiling'): URL {
  return new URL(`servers/${name}.js`, import.meta.url);
}

export async function readProbe({ child }: Instance, asking: Asking = {}): Promise<Reading> {
  child.process.send(asking);
  return ((await once(child.process, 'message')) as [Reading])[0];
}

function countsBetween(before: readonly Reading[], after: readonly Reading[]): Counts {
  const rise = (name: keyof Counts): number =>
    after.reduce((sum, reading, n) => sum + reading[name] - (before[n] as Reading)[name], 0);
  return {
    reads: rise('reads'),
    writes: rise('writes'),
    transactions: rise('transactions'),
    retried: rise('retried'),
  };
}

/** A deployment on one sale, with a probe in each process. */
export class Fleet {
  static readonly #running = new Set<Fleet>();
  readonly urls: string[];
  readonly pools: Pool[];

  private constructor(
    readonly sale: LabSale,
    private readonly deployment: Deployment,
  ) {
    this.urls = deployment.instances.map(({ instance }) => instance.url);
    this.pools = this.urls.map((url) => new Pool(url));
    Fleet.#running.add(this);
  }

  static async stopAll(): Promise<void> {
    for (const fleet of Fleet.#running) await fleet.stop();
  }

  static async start(sale: LabSale, arrangement: Arrangement): Promise<Fleet> {
    // A stall should come with its cause.
    const onLine = (line: string): void => {
      if (/"(writer_lost|batch_retried|\w+_failed)"/.test(line) && !line.includes('login_'))
        console.error(`  logged: ${line.slice(0, 300)}`);
    };
    const options = { ...sale, preload: serverModule('probe').href, onLine };
    return new Fleet(sale, await Deployment.start(options, arrangement));
  }

  /** Also sets the delay added to each Firestore call, if one is given. */
  read(delayMs?: number, trace?: boolean): Promise<Reading[]> {
    const { slots } = this.deployment;
    return Promise.all(slots.map(({ instance }) => readProbe(instance, { delayMs, trace })));
  }

  /** The next reading gives the longest that each process has gone without turning to its requests. */
  async timeStretches(): Promise<void> {
    const { slots } = this.deployment;
    await Promise.all(slots.map(({ instance }) => readProbe(instance, { timeStretches: true })));
  }

  /** Adds to the sample what the instances asked of Firestore while it was taken. */
  async counting(measure: () => Promise<Sample>, delayMs: number = 0): Promise<Sample> {
    const before = await this.read(delayMs);
    const sample = await measure();
    const after = await this.read(0);
    return Object.assign(sample, countsBetween(before, after));
  }

  /** What the instances asked of Firestore during some work, and of which documents. */
  async tracing<T>(work: () => Promise<T>): Promise<Counts & { result: T; paths: Set<string> }> {
    const before = await this.read(0, true);
    const result = await work();
    const after = await this.read();
    const paths = new Set(after.flatMap((reading) => reading.paths));
    return { ...countsBetween(before, after), result, paths };
  }

  /** Throws unless stock and money add up, and there are as many live orders as were answered. */
  async check(liveOrders?: number): Promise<number> {
    const report = await runAudit(this.sale.store);
    if (!report.ok) throw new UserError(`The audit failed: ${JSON.stringify(report.problems)}`);
    if (liveOrders !== undefined && report.live_orders !== liveOrders) {
      throw new UserError(`${liveOrders} orders were answered, but ${report.live_orders} exist`);
    }
    return report.live_orders;
  }

  async stop(): Promise<void> {
    Fleet.#running.delete(this);
    for (const pool of this.pools) pool.close();
    await this.deployment.stop('SIGKILL');
  }
}
