import { cpus, totalmem } from 'node:os';
import { Command, Option } from 'commander';
import { Ceiling } from '../bench/ceiling.js';
import { steadyHeap, type Bench } from '../bench/context.js';
import { Fleet } from '../bench/fleet.js';
import { benchOtherServer, coreApiSale } from '../bench/other-server.js';
import { Results } from '../bench/results.js';
import { abuse } from '../bench/scenarios/abuse.js';
import { arrival } from '../bench/scenarios/arrival.js';
import { baseline } from '../bench/scenarios/baseline.js';
import { coldStart } from '../bench/scenarios/cold-start.js';
import { expiry } from '../bench/scenarios/expiry.js';
import { hot } from '../bench/scenarios/hot.js';
import { importing } from '../bench/scenarios/import.js';
import { line } from '../bench/scenarios/line.js';
import { logins } from '../bench/scenarios/logins.js';
import { mail } from '../bench/scenarios/mail.js';
import { million } from '../bench/scenarios/million.js';
import { opening } from '../bench/scenarios/opening.js';
import { overload } from '../bench/scenarios/overload.js';
import { packing } from '../bench/scenarios/packing.js';
import { wholePurchase } from '../bench/scenarios/purchase.js';
import { sales } from '../bench/scenarios/sales.js';
import { scale } from '../bench/scenarios/scale.js';
import { scarce } from '../bench/scenarios/scarce.js';
import { details, full, spread } from '../bench/scenarios/spread.js';
import { steady } from '../bench/scenarios/steady.js';
import { webhooks } from '../bench/scenarios/webhooks.js';
import { writers } from '../bench/scenarios/writers.js';
import { wholeNumber } from '#cli/cli/options.js';
import { print } from '#cli/output.js';
import { Lab, writeSaleFiles } from '../lab/lab.js';
import { userPath } from '#cli/paths.js';
import { runMain, UserError } from '#cli/user-error.js';

const released = '8460b33';
const groups = {
  hot,
  spread,
  details,
  full,
  scarce,
  expiry,
  writers,
  webhooks,
  mail,
  line,
  million,
  purchase: wholePurchase,
  arrival,
  logins,
  abuse,
  cold: coldStart,
  overload,
  scale,
  sales,
  packing,
  import: importing,
  baseline,
  steady,
  opening,
};

interface Options {
  readonly runs: number;
  readonly orders: number;
  readonly baseline: string | false;
  readonly only?: string[];
  readonly url?: string;
  readonly writeFiles?: string;
  readonly json?: boolean;
}

/** Any long pause is printed, so that a stall comes with its cause. */
async function startLab(): Promise<Lab> {
  const lab = await Lab.start([...steadyHeap, '-Xlog:gc']);
  lab.firestore.child.onLine = (line) => {
    const pauseMs = Number(/Pause .* (\d+)\.\d+ms$/.exec(line)?.[1]);
    if (pauseMs > 250) console.error(`  the emulator paused for ${pauseMs} ms to collect garbage`);
  };
  return lab;
}

async function benchOurs(options: Options, ceiling: Ceiling, results: Results): Promise<void> {
  for (const [name, run] of Object.entries(groups)) {
    if (options.only && !options.only.includes(name)) continue;
    console.error(`${name}…`);
    // The emulator keeps every version of every document, so each group gets a new one.
    const bench: Bench = { ...options, lab: await startLab(), ceiling, results };
    try {
      await run(bench);
    } catch (error) {
      // The other groups' figures are still worth having.
      console.error(`  ${name} failed: ${(error as Error).message}`);
      results.failures++;
    }
    await Fleet.stopAll();
    await bench.lab.stop();
  }
}

async function run(options: Options): Promise<void> {
  if (options.writeFiles) {
    const { users, items } = writeSaleFiles(userPath(options.writeFiles), coreApiSale());
    return console.log(`Wrote ${users} and ${items}`);
  }
  const results = new Results();
  const ceiling = await Ceiling.start(results);
  if (options.url) await benchOtherServer(options.url, ceiling, results);
  else await benchOurs(options, ceiling, results);
  await ceiling.stop();

  const memoryGib = Math.round(totalmem() / 2 ** 30);
  const machine = `${cpus().length} × ${cpus()[0]?.model}, ${memoryGib} GiB, Node ${process.version}`;
  print(options, { machine, ...results.toJSON() }, [machine, '', ...results.toLines()]);
  if (results.failures > 0) throw new UserError(`Failures: ${results.failures}`);
}

const program = new Command('npm run bench --')
  .description('Benchmarks the shop on this machine. Run nothing else meanwhile.')
  .option('--runs <count>', 'runs to take the median of', wholeNumber(1, 25), 3)
  .addOption(new Option('--only <groups...>', 'which scenarios').choices(Object.keys(groups)))
  .option(
    '--baseline <commit>',
    'the commit that baseline, steady and opening compare with',
    released,
  )
  .option('--no-baseline', 'measure this version alone, and build no other')
  .option('--orders <count>', "in the smaller of packing's shops", wholeNumber(200, 10_000), 5_000)
  .option('--write-files <dir>', 'only write the CSV files that --url needs its server loaded with')
  .option('--url <url>', 'measure another server on this machine, once, through the core API')
  .option('--json', 'print the results as JSON')
  .action(run);

await runMain(() => program.parseAsync());
