import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import { ensureRootAccount } from '#functions/auth';
import { finishStock, realRowsPerSecond } from '#functions/imports';
import { propagationMs } from '#functions/store';
import { readFiles, type FileOptions } from '../import/files.js';
import { applyPlan, planImport, type PlanOptions } from '../import/index.js';
import { showProgress } from '../import/progress.js';
import { planAsJson, planAsText } from '../import/report.js';
import { rootPasswordVariable } from '../import/root.js';
import { UserError } from '../user-error.js';
import { wholeNumber, withFileOptions } from './options.js';
import { confirm, print } from '../output.js';
import { openTarget, operatorName, withTarget, type TargetOptions } from './target.js';

interface Options extends FileOptions, PlanOptions, TargetOptions {
  readonly fastHashes?: boolean;
  readonly dryRun?: boolean;
  readonly yes?: boolean;
  readonly rate?: number;
}

async function run(options: Options): Promise<void> {
  if (options.users === undefined && options.items === undefined) {
    throw new UserError('Name a file with --users or --items.');
  }
  if (options.fastHashes && options.project !== undefined) {
    throw new UserError(
      '--fast-hashes is refused for a real project: those hashes are easy to crack.',
    );
  }
  const { store, projectId, isReal, description } = await openTarget(options).catch(
    async (error: unknown) => {
      // The files are worth checking even with no shop to compare them with.
      await readFiles(options);
      throw error;
    },
  );
  const files = await readFiles(options, (await store.meta.get()).currency);
  const plan = await planImport(store, files, isReal, showProgress, options);
  const data = { target: description, dry_run: !!options.dryRun, ...planAsJson(files, plan) };
  const text = [`Target: ${description}`, ...planAsText(files, plan)];
  if (options.dryRun) return print(options, data, [...text, 'Dry run: nothing was written.']);

  (options.json ? console.error : console.log)(text.join('\n'));
  if (isReal) await confirm(`Import into ${description}?`, options);
  await applyPlan(store, plan, {
    hashCost: options.fastHashes ? 'fast' : 'full',
    by: operatorName(),
    progress: showProgress,
    rowsPerSecond: options.rate ?? (isReal ? realRowsPerSecond : undefined),
  });
  await ensureRootAccount(projectId).catch((error: Error) => {
    throw new UserError(
      `The rows are imported, but root's Firebase account is not: ${error.message}\n` +
        'Turn on Firebase Authentication for the project, and run this again.',
    );
  });
  await sleep(propagationMs);
  await finishStock(store, plan.items.stock?.run);
  print(options, data, ['Imported.']);
}

export const importCommand = withTarget(withFileOptions(new Command('import')))
  .summary('load users and items from CSV files or workbooks')
  .description(
    'Loads users and items. Both files are checked whole first. Running it again finishes an ' +
      'interrupted import and takes new rows, passwords, prices and details; it never changes a ' +
      `balance, nor a stock without --set-stock. ${rootPasswordVariable} sets root's password.`,
  )
  .option('--set-stock', "make each row's stock the item's units left; such a file needs no prices")
  .option('--dry-run', 'show what was understood and what would change, and write nothing')
  .option('--yes', 'do not ask before writing to a real project')
  .option(
    '--rate <rows>',
    `rows a second to start at (real project: ${realRowsPerSecond})`,
    wholeNumber(1, 1e6),
  )
  .action(run);
