import type { Request } from '#cli/load/connection.js';
import type { Pool } from '#cli/load/pool.js';
import { expectOk } from '#cli/load/requests.js';
import { UserError } from '#cli/user-error.js';
import type { Preview } from '#functions/imports';
import { generateItems, generateUsers, type Lab } from '../lab/lab.js';
import { shopifyFile } from '../lab/shopify-file.js';
import { plenty } from './context.js';
import { Crowd, logIn, orderRequest, type Shopper } from './crowd.js';
import { Fleet } from './fleet.js';
import { emptySample, type Sample } from './measure.js';

/** Enough that none comes back while their last visit is open. */
const buyers = 500;
const arrivalEveryMs = 100;
const warmUpRows = 1_000;

/** A shop of one instance and its writer, which takes files as the console sends them. */
export class Uploader {
  #visits = 0;

  private constructor(
    readonly fleet: Fleet,
    private readonly pool: Pool,
    private readonly token: string,
    private readonly crowd: Crowd,
  ) {}

  static async start(lab: Lab): Promise<Uploader> {
    const sale = await lab.sale({
      users: generateUsers(buyers),
      items: generateItems(1, () => plenty),
    });
    const fleet = await Fleet.start(sale, { instances: 1, writers: 1 });
    const pool = fleet.pools[0] as Pool;
    const crowd = await Crowd.logIn([pool], generateUsers(buyers));
    await crowd.fillCarts([pool], () => [{ item_id: 1, count: 1 }]);
    const uploader = new Uploader(fleet, pool, await logIn(pool, 'root'), crowd);
    // Starting the thread and warming the code cost the same for any file, which would flatter the ratio.
    const other = shopifyFile(warmUpRows).replace(/shirt-|SH-|Shirt |'0/g, '$&warm');
    await uploader.upload(other, warmUpRows);
    return uploader;
  }

  /** Returns the seconds that it took. */
  async upload(file: string, added: number): Promise<number> {
    const { fleet, pool, token } = this;
    const startedAt = performance.now();
    const url = `${fleet.urls[0]}/admin/imports/preview?currency=USD&keep_amounts=true`;
    const reply = await fetch(url, {
      method: 'POST',
      headers: { 'Access-Token': token },
      body: file,
    });
    const preview = (await reply.json()) as Preview;
    if (preview.added !== added) {
      const why = JSON.stringify(reply.ok ? preview.problems : preview);
      throw new UserError(`The upload would add ${preview.added} of ${added} variants: ${why}`);
    }
    for (const { part } of preview.parts) {
      await expectOk(pool, { method: 'POST', path: '/admin/imports/parts', token, body: { part } });
    }
    return (performance.now() - startedAt) / 1_000;
  }

  /**
   * Buyers arrive for as long as the work lasts, and each browses, orders and cancels. They come by
   * the clock, since buyers who waited for one another would meet a stall only once.
   */
  async buyersDuring(work: () => Promise<unknown>): Promise<Sample> {
    const { pool, crowd } = this;
    const sample = emptySample();
    const timed = async <T>(request: Request): Promise<T> => {
      const sentAt = performance.now();
      const reply = await expectOk<T>(pool, request);
      sample.latenciesMs.push(performance.now() - sentAt);
      return reply;
    };
    const visit = async (shopper: Shopper): Promise<void> => {
      const { token } = shopper;
      await timed({ method: 'GET', path: '/products?limit=10', token });
      const { order_id } = await timed<{ order_id: string }>(orderRequest(shopper));
      await timed({ method: 'POST', path: `/orders/${order_id}/cancel`, token });
    };
    const visits: Promise<void>[] = [];
    const arrivals = setInterval(() => {
      const shopper = crowd.shoppers[this.#visits++ % buyers] as Shopper;
      visits.push(visit(shopper).catch(() => void sample.failures++));
    }, arrivalEveryMs);
    const startedAt = performance.now();
    await work().finally(() => clearInterval(arrivals));
    await Promise.all(visits);
    return { ...sample, elapsedMs: performance.now() - startedAt };
  }
}
