import type { Pool } from '#cli/load/pool.js';
import { packageRoot } from '#cli/paths.js';
import { generateItems, generateUsers, type SaleData } from '../../lab/lab.js';
import { crowdSize, plenty, saleOfSize, type Bench } from '../context.js';
import { Crowd } from '../crowd.js';
import { hotItem } from '../loads.js';
import type { Sample } from '../measure.js';
import { checkAudit, checkOut, startShop } from '../versions.js';
import { measurePurchases, purchaseItems, purchasesPerRun } from './purchase.js';

/** Each version has an emulator of its own here, which must warm up too. */
const warmUpRounds = 4;

/** Gets a started shop ready, and returns what takes one sample from it. */
type Scenario = (pools: Pool[]) => Promise<() => Promise<Sample>>;

/** This version beside an earlier commit. Each is started, loaded and audited as a user would. */
export async function baseline(bench: Bench): Promise<void> {
  if (!bench.baseline) return;
  const earlier = checkOut(bench.baseline);
  await compare(bench, earlier, 'hot item', saleOfSize(1), async (pools) => {
    const crowd = await Crowd.logIn(pools, generateUsers(crowdSize));
    await crowd.fillCarts(pools, (n) => hotItem.basketOf(n));
    return async () => {
      const sample = await crowd.rush(pools);
      await crowd.cancelOrders(pools);
      return sample;
    };
  });

  const users = generateUsers(purchasesPerRun * (warmUpRounds + bench.runs));
  const data = { users, items: generateItems(purchaseItems, () => plenty) };
  await compare(bench, earlier, 'whole purchase', data, (pools) => {
    const waiting = [...users];
    return Promise.resolve(() => measurePurchases(waiting.splice(0, purchasesPerRun), pools));
  });
}

async function compare(
  bench: Bench,
  earlierDir: string,
  name: string,
  data: SaleData,
  scenario: Scenario,
): Promise<void> {
  const { results } = bench;
  const shops = [
    await startShop(bench, earlierDir, data),
    await startShop(bench, packageRoot, data),
  ];
  const [then, now] = [
    await scenario(shops[0]?.pools ?? []),
    await scenario(shops[1]?.pools ?? []),
  ];
  for (let round = 0; round < warmUpRounds; round++) for (const take of [then, now]) await take();
  for (let run = 0; run < bench.runs; run++) {
    const before = results.add(`${name}, ${bench.baseline}`, await then());
    const after = results.add(`${name}, this version`, await now());
    results.figure(`${name}, % of ${bench.baseline}`, (100 * after) / before, { atLeast: 95 });
  }
  for (const { pools, child } of shops) await checkAudit(pools).finally(() => child.stop());
}
