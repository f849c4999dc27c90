import { writerUrlName } from '#functions/config';
import { freePort, loopback } from './environment.js';
import { startInstance, type Instance, type InstanceOptions } from './instance.js';

export interface Arrangement {
  readonly instances: number;
  /**
   * One, unless there is a lone instance, which needs none. Two share the instances between them,
   * as in a deploy. With none, the instances look for a writer that is not there.
   */
  readonly writers?: number;
  /** What starts each, if not as a process under Functions Framework. */
  readonly start?: typeof startInstance;
}

/** One process, and its place: a process that has ended can be started there again. */
export class Slot {
  #restarting: Promise<void> | undefined;

  private constructor(
    public instance: Instance,
    private readonly startAgain: () => Promise<Instance>,
  ) {}

  static async start(options: InstanceOptions, start = startInstance): Promise<Slot> {
    const instance = await start(options);
    return new Slot(instance, () => start({ ...options, port: instance.port }));
  }

  get isRestarting(): boolean {
    return !!this.#restarting;
  }

  /** Kills the process if it is still running. */
  restart(): Promise<void> {
    return (this.#restarting ??= this.instance.child
      .stop('SIGKILL')
      .then(async () => void (this.instance = await this.startAgain()))
      .finally(() => (this.#restarting = undefined)));
  }

  async stop(signal?: NodeJS.Signals): Promise<void> {
    await this.#restarting?.catch(() => undefined);
    await this.instance.child.stop(signal);
  }
}

/** The shop's processes as the platform runs them: instances of the API, and their writer. */
export class Deployment {
  private constructor(
    readonly instances: readonly Slot[],
    readonly writers: readonly Slot[],
  ) {}

  /** With `options.port`, the instances take the ports from there up. */
  static async start(options: InstanceOptions, arrangement: Arrangement): Promise<Deployment> {
    const { instances: count, writers: writerCount = count > 1 ? 1 : 0, start } = arrangement;
    const times = <T>(length: number, make: (n: number) => Promise<T>): Promise<T[]> =>
      Promise.all(Array.from({ length }, (_, n) => make(n)));
    const ports = await times(count, async (n) => (options.port ? options.port + n : freePort()));

    const writers = await times(writerCount, async () =>
      Slot.start({ ...options, target: 'writer', port: await freePort(ports) }, start),
    );
    const nowhere = count > 1 ? `http://${loopback}:${await freePort(ports)}` : undefined;
    const instances = await times(count, (n) => {
      const env = {
        SHOP_MAX_INSTANCES: String(count),
        ...options.env,
        [writerUrlName]: writers[n % writerCount]?.instance.url ?? nowhere,
      };
      return Slot.start({ ...options, port: ports[n], env }, start);
    });
    return new Deployment(instances, writers);
  }

  get slots(): Slot[] {
    return [...this.instances, ...this.writers];
  }

  /** The writer goes last, so that the instances can finish what they have accepted. */
  async stop(signal?: NodeJS.Signals): Promise<void> {
    for (const slots of [this.instances, this.writers]) {
      await Promise.all(slots.map((slot) => slot.stop(signal)));
    }
  }
}
