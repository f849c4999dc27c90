import { setTimeout as sleep } from 'node:timers/promises';
import type { Request } from '#cli/load/connection.js';
import type { Pool } from '#cli/load/pool.js';
import { expectOk } from '#cli/load/requests.js';
import { UserError } from '#cli/user-error.js';
import type { Preview } from '#functions/imports';
import { generateItems, generateUsers, type Lab } from '../lab/lab.js';
import { Crowd, logIn, orderRequest } from './crowd.js';
import { Fleet } from './fleet.js';
import { emptySample, type Sample } from './measure.js';

const buyers = 20;
const pauseMs = 10;

/** A shop of one instance and its writer, which takes files as the console sends them. */
export class Uploader {
  private constructor(
    readonly fleet: Fleet,
    private readonly pool: Pool,
    private readonly token: string,
  ) {}

  static async start(lab: Lab): Promise<Uploader> {
    const sale = await lab.sale({
      users: generateUsers(buyers),
      items: generateItems(1, () => 99),
    });
    const fleet = await Fleet.start(sale, { instances: 1, writers: 1 });
    const pool = fleet.pools[0] as Pool;
    const uploader = new Uploader(fleet, pool, await logIn(pool, 'root'));
    // Starting the thread costs the same for any file, which would flatter the ratio.
    await uploader.upload('id,price,stock\n2,1,1', 1);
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

  /** Buyers browse, order and cancel, one request after another, for as long as the work lasts. */
  async buyersDuring(work: () => Promise<unknown>): Promise<Sample> {
    const { pool } = this;
    const crowd = await Crowd.logIn([pool], generateUsers(buyers));
    await crowd.fillCarts([pool], () => [{ item_id: 1, count: 1 }]);
    const sample = emptySample();
    const timed = async <T>(request: Request): Promise<T> => {
      await sleep(pauseMs);
      const sentAt = performance.now();
      const reply = await expectOk<T>(pool, request);
      sample.latenciesMs.push(performance.now() - sentAt);
      return reply;
    };
    const state = { isDone: false, startedAt: performance.now() };
    const shop = async (): Promise<void> => {
      while (!state.isDone) {
        for (const shopper of crowd.shoppers) {
          const { token } = shopper;
          await timed({ method: 'GET', path: '/products?limit=10', token });
          const { order_id } = await timed<{ order_id: string }>(orderRequest(shopper));
          await timed({ method: 'POST', path: `/orders/${order_id}/cancel`, token });
        }
      }
    };
    await Promise.all([work().finally(() => (state.isDone = true)), shop()]);
    return { ...sample, elapsedMs: performance.now() - state.startedAt };
  }
}
