import { randomInt } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import type { Pool } from '#cli/load/pool.js';
import { packageRoot } from '#cli/paths.js';
import { saleOfSize, type Bench } from '../context.js';
import { buy, logIn } from '../crowd.js';
import { measure, percentile } from '../measure.js';
import { cpuMsUnder } from '../processes.js';
import { checkAudit, checkOut, startShop } from '../versions.js';

const purchases = 1_000;
const buyersAtOnce = 100;

/** As a real client does, it reads the whole list before it chooses. */
async function browseAndBuy(pool: Pool, username: string): Promise<void> {
  const token = await logIn(pool, username);
  const reply = await pool.send({ method: 'GET', path: '/items', token, acceptsGzip: true });
  const items = JSON.parse(gunzipSync(reply.body).toString()) as { id: number }[];
  await buy(
    pool,
    token,
    [0, 1].map(() => items[randomInt(items.length)]?.id ?? 0),
  );
}

async function runOn(
  bench: Bench,
  dir: string,
  name: string,
): Promise<{ cpuMs: number; p99Ms: number }> {
  const { results } = bench;
  const data = saleOfSize(1);
  const { pools, child } = await startShop(bench, dir, data);
  const before = cpuMsUnder(child.process.pid ?? 0);
  const sample = await measure(
    data.users.slice(0, purchases),
    pools,
    ({ username }, pool) => browseAndBuy(pool, username),
    buyersAtOnce,
  );
  const after = cpuMsUnder(child.process.pid ?? 0);
  await checkAudit(pools, sample.latenciesMs.length).finally(() => child.stop());
  const [emulatorMs, shopMs] = [after.java - before.java, after.rest - before.rest];
  results.add(`steady, ${name}`, sample);
  results.figure(`steady, ${name}: the shop's CPU ms a purchase`, shopMs / purchases);
  results.figure(`steady, ${name}: the emulator's CPU ms a purchase`, emulatorMs / purchases);
  return { cpuMs: emulatorMs + shopMs, p99Ms: percentile(sample.latenciesMs, 0.99) };
}

/** A moderate load on a shop that has just started, so batches are small and no code is warm. */
export async function steady(bench: Bench): Promise<void> {
  const { results, baseline } = bench;
  for (let run = 0; run < bench.runs; run++) {
    const then = baseline ? await runOn(bench, checkOut(baseline), baseline) : undefined;
    const now = await runOn(bench, packageRoot, 'this version');
    if (!then) continue;
    results.figure(`steady: CPU, % of ${baseline}`, (100 * now.cpuMs) / then.cpuMs, { atMost: 50 });
    results.figure(`steady: p99, % of ${baseline}`, (100 * now.p99Ms) / then.p99Ms, {
      atMost: 100,
    });
  }
}
