import { Command } from 'commander';
import { Refusal as Unreadable } from '#functions/csv';
import { Refusal } from '#functions/shop';
import { applyTracking, checkTracking } from '#functions/tracking';
import { formatProblem } from '#functions/imports';
import { loadBytes } from '../import/load.js';
import { showProgress } from '../import/progress.js';
import { confirm, print } from '../output.js';
import { userPath } from '../paths.js';
import { UserError } from '../user-error.js';
import { openTarget, operatorName, withTarget, type TargetOptions } from './target.js';

interface Options extends TargetOptions {
  readonly tracking: string;
  readonly dryRun?: boolean;
  readonly yes?: boolean;
}

type Report = Awaited<ReturnType<typeof checkTracking>>['report'];

function refuse(file: string, { problems, problem_count: count }: Report, outcome: string): never {
  const lines = problems.map((problem) => formatProblem({ file, ...problem }));
  if (count > lines.length) lines.push(`…and ${count - lines.length} more.`);
  throw new UserError(
    [...lines, `${count} ${count === 1 ? 'problem' : 'problems'}. ${outcome}`].join('\n'),
  );
}

async function run(options: Options): Promise<void> {
  const file = userPath(options.tracking);
  const bytes = await loadBytes(file);
  if (bytes instanceof Unreadable) throw new UserError(formatProblem({ file, ...bytes }));
  const { store, isReal, description } = await openTarget(options);
  const plan = await checkTracking(store.reads, bytes);
  const { report } = plan;
  const about = { target: description, dry_run: !!options.dryRun };
  if (report.problem_count > 0) {
    if (options.json) print(options, { ...about, ...report }, []);
    refuse(file, report, 'Nothing was changed.');
  }

  const text = [
    `Target: ${description}`,
    ...report.notes,
    `Orders: ${report.fulfilled} to fulfil, ${report.corrected} to give new tracking, ${report.unchanged} unchanged`,
  ];
  if (options.dryRun || report.left === 0) {
    return print(options, { ...about, ...report }, [...text, 'Nothing was changed.']);
  }
  (options.json ? console.error : console.log)(text.join('\n'));
  if (isReal) await confirm(`Save this tracking in ${description}?`, options);
  const advance = showProgress('Orders', report.left);
  const done = await applyTracking(store, plan, { by: operatorName(), advance });
  if (done instanceof Refusal) {
    throw new UserError('The shop is too busy to go on. Run this again to do what is left.');
  }
  const summary = `Fulfilled ${done.fulfilled}, and gave ${done.corrected} new tracking.`;
  print(options, { ...about, ...done }, [summary]);
  if (done.problem_count > 0) refuse(file, done, 'The other orders were done.');
}

export const fulfilCommand = withTarget(new Command('fulfil'))
  .summary("mark orders as sent, from a label tool's tracking file")
  .description(
    'Marks the orders in a tracking file as fulfilled, with their tracking. The file is checked ' +
      'whole first. Running it again finishes an interrupted run, and changes nothing else.',
  )
  .requiredOption('--tracking <file>', 'CSV of order numbers or ids, and tracking numbers')
  .option('--dry-run', 'check the file and show what would change, and change nothing')
  .option('--yes', 'do not ask before writing to a real project')
  .action(run);
