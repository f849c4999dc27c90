import { resolve } from 'node:path';
import { Command, Option } from 'commander';
import { startNames } from '#functions/config';
import { applyLook, isTransient, type Store } from '#functions/store';
import type { Files } from '#functions/imports';
import { openEmptyShop } from '../import/empty.js';
import { readFiles, type FileOptions } from '../import/files.js';
import { applyPlan, applySettings, planImport, type PlanOptions } from '../import/index.js';
import { showProgress } from '../import/progress.js';
import { planAsText } from '../import/report.js';
import { LocalShop } from '../local/shop.js';
import { dataDir, hasSavedData, userPath } from '../paths.js';
import { RehearsalDesk } from '../rehearsal/desk.js';
import { UserError } from '../user-error.js';
import { maxPort, portNumber, wholeNumber, withFileOptions } from './options.js';
import { plainSample, samples, type Sample } from './samples.js';
import { operatorName } from './target.js';
import { lookAt, welcome, type Found } from './welcome.js';

const maxLoadAttempts = 5;
const localSender = 'shop@example.test';

interface Options extends FileOptions, PlanOptions {
  readonly sample?: keyof typeof samples;
  readonly empty?: boolean;
  readonly port: number;
  readonly instances: number;
  readonly ephemeral?: boolean;
  readonly fastHashes?: boolean;
}

function stopRequested(): Promise<void> {
  return new Promise((done) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => done());
  });
}

/** `checked` is the named files, if they could be read before the shop's currency was known. */
async function load(
  store: Store,
  checked: Files | undefined,
  options: Options & { hasInbox: boolean },
): Promise<void> {
  const meta = await patiently(() => store.meta.get());
  // A real mail server is never given the made-up sender.
  if (!options.hasInbox && meta.mailFrom === localSender) {
    await patiently(() => applySettings(store, { mailFrom: null }, operatorName()));
  }
  const [hashCost, by] = [options.fastHashes ? 'fast' : 'full', operatorName()] as const;
  if (options.empty) {
    const settings = options.hasInbox ? { mailFrom: localSender } : {};
    const isNew = await patiently(() =>
      openEmptyShop(store, { isReal: false, hashCost, by, settings }),
    );
    if (!isNew) {
      console.log(
        `This folder has a shop already, which is opened as it was left. For a new one, stop, and move ${dataDir()} away.`,
      );
    }
    return;
  }
  const named = (options.users ?? options.items) !== undefined;
  if (!named && meta.saleId && !options.currency) return;
  const unnamed = named || meta.saleId ? undefined : plainSample;
  const sample: Sample | undefined = options.sample ? samples[options.sample] : unnamed;
  const wanted = sample ? { currency: options.currency, ...sample.files } : options;
  const files = (!sample && checked) || (await readFiles(wanted, meta.currency));
  await patiently(async () => {
    const plan = await planImport(store, files, false, showProgress, wanted);
    console.log(sample ? 'Loading the sample sale…' : planAsText(files, plan).join('\n'));
    await applyPlan(store, plan, { hashCost, by, progress: showProgress });
    if (sample?.look) await applyLook(store, sample.look(), by);
    const opensAtMs = sample?.opensInMs && store.clock.now() + sample.opensInMs;
    if (sample?.settings) await applySettings(store, { ...sample.settings, opensAtMs }, by);
    // A saved shop keeps its own setting.
    if (options.hasInbox && !meta.saleId) await applySettings(store, { mailFrom: localSender }, by);
  });
}

/** A cold emulator on a busy machine can miss a call's deadline, and a load is safe to repeat. */
async function patiently<T>(task: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await task();
    } catch (error) {
      if (!isTransient(error) || attempt === maxLoadAttempts) throw error;
    }
  }
}

async function run(options: Options): Promise<void> {
  const { port, instances } = options;
  if (port + instances - 1 > maxPort) {
    throw new UserError(`${instances} ports from ${port} up pass ${maxPort}. Pick a lower --port.`);
  }
  // A sample must neither mix with the folder's sale nor replace it.
  const ephemeral = !!options.ephemeral || options.sample !== undefined;
  if (options.sample) {
    console.log("The sample runs in memory. This folder's saved data is neither read nor changed.");
  }
  const mayHaveCurrency = !ephemeral && hasSavedData();
  const files = options.currency || !mayHaveCurrency ? await readFiles(options) : undefined;
  const usersFile = options.users && resolve(userPath(options.users));
  const shop = new LocalShop({ port, instances, ephemeral, usersFile });
  // A closed terminal must not stop us from saving.
  process.stderr.on('error', () => undefined);
  const stopped = stopRequested();
  console.log('Starting the emulators…');
  let found: Found | undefined;
  let desk: RehearsalDesk | undefined;
  try {
    const starting = shop.start(async (store, hasInbox, emulators) => {
      await load(store, files, { ...options, hasInbox });
      found = await patiently(() => lookAt(store));
      desk = await RehearsalDesk.open(store, emulators);
      const isSample = found.isSample && !usersFile;
      return { [startNames.rehearsalUrl]: desk.url, [startNames.sample]: isSample ? 'on' : '' };
    });
    const running = await Promise.race([starting, stopped]);
    if (!running || !found) return;
    console.log(welcome(running, found));
    const died = await Promise.race([shop.firstExit(), stopped]);
    if (died) throw new UserError(`${died.name} ended:\n${died.lines.slice(-20).join('\n')}`);
  } finally {
    console.log(ephemeral ? 'Stopping…' : 'Saving and stopping…');
    await desk?.close();
    await shop.stop();
  }
}

export const startCommand = withFileOptions(new Command('start'))
  .summary('serve a shop on local emulators')
  .description(
    'Serves the API on local emulators. With no files and no earlier data it loads a sample sale.',
  )
  .option('--port <port>', 'the port to serve on', portNumber, 8000)
  .option(
    '--instances <count>',
    'instances of the API, on ports from --port up; two or more share a writer, as when deployed',
    wholeNumber(1, 32),
    1,
  )
  .option('--ephemeral', 'neither load nor save data')
  .addOption(
    new Option('--empty', 'begin with no sample, to set up your own shop in the console').conflicts(
      ['users', 'items', 'currency', 'map', 'sample'],
    ),
  )
  .addOption(
    new Option('--sample <name>', 'a sample sale with pictures and sizes; implies --ephemeral')
      .choices(Object.keys(samples))
      .conflicts(['users', 'items', 'currency', 'map']),
  )
  .action(run);
