import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { Pool } from '#cli/load/pool.js';
import { expectOk } from '#cli/load/requests.js';
import type * as Deployments from '#cli/local/deployment.js';
import { loopback } from '#cli/local/environment.js';
import { packageRoot } from '#cli/paths.js';
import { UserError } from '#cli/user-error.js';
import type * as Labs from '../../lab/lab.js';
import { generateUsers, writeSaleFiles } from '../../lab/lab.js';
import { crowdSize, saleOfSize, setPaymentWindow, type Bench } from '../context.js';
import { Crowd, logIn } from '../crowd.js';
import { hotItem, spreadOver, type Load } from '../loads.js';
import { peakMibOf } from '../processes.js';
import { checkOut } from '../versions.js';

/** How long the crowd waits for the opening, asking each instance for the time as pages do. */
const waitMs = 4_000;
const pollMs = 50;

/** Takes one sample from new processes, and returns its rate. */
type Opening = (load: Load, instances: number) => Promise<number>;

/** A sale that the version in `dir` has imported, and serves, with its own code. */
async function saleOf({ lab, results }: Bench, dir: string, name: string): Promise<Opening> {
  const load = <T>(path: string): Promise<T> =>
    import(pathToFileURL(join(dir, 'scripts', path)).href) as Promise<T>;
  const { importFiles } = await load<typeof Labs>('dev/lib/lab/lab.js');
  const { Deployment } = await load<typeof Deployments>('lib/local/deployment.js');
  const { firestoreHost, authPort, tokenKey } = lab.address;
  const projectId = `demo-${randomUUID().slice(0, 8)}`;
  const sale = { projectId, firestoreHost, authHost: `${loopback}:${authPort}`, tokenKey };
  await importFiles(sale, writeSaleFiles(join(lab.dir, projectId), saleOfSize(1)));
  let crowd: Crowd | undefined;

  return async (how, instances) => {
    const deployment = await Deployment.start(sale, { instances });
    const pools = deployment.instances.map(({ instance }) => new Pool(instance.url));
    try {
      if (!crowd) await setPaymentWindow(pools);
      crowd ??= await Crowd.logIn(pools, generateUsers(crowdSize));
      await crowd.fillCarts(pools, (n) => how.basketOf(n));
      await waitForOpening(pools);
      const sample = await crowd.rush(pools);
      const rate = results.add(`opening, ${how.name}, ${instances}, ${name}`, sample);
      const peaks = deployment.slots.map(({ instance }) =>
        peakMibOf(instance.child.process.pid ?? 0),
      );
      results.worst(`opening, ${name}: peak MiB of any process`, Math.max(...peaks), {
        atMost: 256,
      });
      await checkStats(pools, crowd.orders);
      await crowd.cancelOrders(pools);
      return rate;
    } finally {
      for (const pool of pools) pool.close();
      await deployment.stop('SIGKILL');
    }
  };
}

/** The audit would read every order that earlier samples cancelled, which takes longer than a sample. */
async function checkStats([pool]: readonly Pool[], answered: number): Promise<void> {
  const request = { method: 'GET', path: '/admin/stats', token: await logIn(pool as Pool, 'root') };
  const { pending } = (await expectOk<{ orders: { pending: number } }>(pool as Pool, request))
    .orders;
  if (pending !== answered)
    throw new UserError(`${answered} orders were answered, but ${pending} exist`);
}

async function waitForOpening(pools: readonly Pool[]): Promise<void> {
  const first = pools[0] as Pool;
  const opensAtMs = Date.now() + waitMs;
  const [token, body] = [await logIn(first, 'root'), { opens_at: new Date(opensAtMs) }];
  await expectOk(first, { method: 'PATCH', path: '/admin/sale', token, body });
  // An instance's clock may be a little behind.
  while (Date.now() < opensAtMs + 2 * pollMs) {
    await Promise.all(pools.map((pool) => expectOk(pool, { method: 'GET', path: '/sale' })));
    await sleep(pollMs);
  }
}

/** 5,000 buyers with carts ready order at the opening, from instances that have taken no order. */
export async function opening(bench: Bench): Promise<void> {
  const { results, baseline } = bench;
  const then = baseline ? await saleOf(bench, checkOut(baseline), baseline) : undefined;
  const now = await saleOf(bench, packageRoot, 'this version');
  for (let run = 0; run < bench.runs; run++) {
    for (const load of [hotItem, spreadOver(1_000)]) {
      const rates: number[] = [];
      for (const instances of [1, 4]) {
        const [before, after] = [await then?.(load, instances), await now(load, instances)];
        const target = load === hotItem ? { atLeast: 130 } : undefined;
        const name = `opening, ${load.name}, ${instances}: % of ${baseline}`;
        if (before) results.figure(name, (100 * after) / before, target);
        rates.push(after);
      }
      const [one = NaN, four = NaN] = rates;
      results.figure(`opening, ${load.name}: four instances, % of one`, (100 * four) / one, {
        atLeast: 70,
      });
    }
  }
}
