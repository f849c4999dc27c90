import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '#cli/user-error.js';
import { maxUploadMiB, maxUploadRows } from '#functions/imports';
import { importFiles, type LabSale } from '../../lab/lab.js';
import { shopifyFile, shopifyFileOfSize } from '../../lab/shopify-file.js';
import type { Bench } from '../context.js';
import { percentile } from '../measure.js';
import { Uploader } from '../uploader.js';

const [few, many] = [2_000, 20_000];
const calmMs = 5_000;
const clientTimeoutMs = 3_000;
const instanceMib = 1_024;

/** A Shopify export beside one ten times as long, which is then imported again in another order. */
async function byCommand({ lab, results, runs }: Bench): Promise<void> {
  const secondsFor = async (sale: LabSale, count: number, order?: 'shuffled'): Promise<number> => {
    const file = join(lab.dir, 'products.csv');
    writeFileSync(file, shopifyFile(count, order));
    const startedAt = performance.now();
    const { items } = await importFiles(sale, { items: file, currency: 'USD' });
    const expected = order ? items.unchanged : items.added.length;
    if (expected !== count || items.ignored.length + items.missing.length > 0) {
      throw new UserError(`${expected} of ${count} variants were ${order ? 'unchanged' : 'added'}`);
    }
    return (performance.now() - startedAt) / 1_000;
  };

  // Or the first small import would also pay for warming the emulator up.
  await secondsFor(await lab.sale(), few);
  for (let run = 0; run < runs; run++) {
    const [small, large] = [await lab.sale(), await lab.sale()];
    const [short, long] = [await secondsFor(small, few), await secondsFor(large, many)];
    results.figure('import of 2,000 Shopify variants, s', short);
    results.figure('import of 20,000, times as long', long / short, { atMost: 12 });
    results.figure(
      'the 20,000 again, shuffled and unchanged, s',
      await secondsFor(large, many, 'shuffled'),
    );
    for (const { projectId } of [small, large]) await lab.clear(projectId);
  }
}

/** The same through the console's routes. Then the largest file allowed, while buyers order. */
async function byUpload({ lab, results }: Bench): Promise<void> {
  const small = await Uploader.start(lab);
  const short = await small.upload(shopifyFile(few), few);
  await small.fleet.stop();
  const large = await Uploader.start(lab);
  const long = await large.upload(shopifyFile(many), many);
  results.figure('upload of 2,000 Shopify variants, s', short);
  results.figure('upload of 20,000, times as long', long / short, { atMost: 12 });

  const largest = shopifyFileOfSize(maxUploadRows, maxUploadMiB * 2 ** 20);
  const spells = {
    'in calm': () => sleep(calmMs),
    'during the largest upload': () => large.upload(largest, maxUploadRows - many),
  };
  // The instance catches up with its new items, and learns the buyers' code.
  await large.buyersDuring(() => sleep(calmMs));
  for (const [when, work] of Object.entries(spells)) {
    await large.fleet.timeStretches();
    const { latenciesMs, failures } = await large.buyersDuring(work);
    const readings = await large.fleet.read();
    const stretchMs = Math.max(...readings.map((reading) => reading.longestStretchMs));
    results.never(`buyers' failed requests ${when}`, failures);
    results.figure(`buyers' p50 ${when}, ms`, percentile(latenciesMs, 0.5));
    results.figure(`buyers' p99 ${when}, ms`, percentile(latenciesMs, 0.99));
    results.worst(`buyers' longest wait ${when}, ms`, Math.max(...latenciesMs), {
      atMost: clientTimeoutMs,
    });
    results.worst(`longest stretch of the instance or the writer ${when}, CPU ms`, stretchMs);
  }
  const peakMib = Math.max(...(await large.fleet.read()).map(({ peakRssMib }) => peakRssMib));
  results.worst('peak memory over these uploads, MiB', peakMib, { atMost: instanceMib });
  await large.fleet.check(0);
  await large.fleet.stop();
  for (const { fleet } of [small, large]) await lab.clear(fleet.sale.projectId);
}

export async function importing(bench: Bench): Promise<void> {
  await byCommand(bench);
  for (let run = 0; run < bench.runs; run++) await byUpload(bench);
}
