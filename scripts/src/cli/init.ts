import { Command } from 'commander';
import { openEmptyShop } from '../import/empty.js';
import { rootPasswordVariable } from '../import/root.js';
import { print } from '../output.js';
import { openTarget, operatorName, withTarget, type TargetOptions } from './target.js';

async function run(options: TargetOptions): Promise<void> {
  const { store, isReal, description } = await openTarget(options);
  const created = await openEmptyShop(store, { isReal, hashCost: 'full', by: operatorName() });
  print(options, { created }, [
    created
      ? `Made an empty shop in ${description}. Sign in to its console as root to set it up.`
      : `There is a root in ${description} already. Nothing was changed.`,
  ]);
}

export const initCommand = withTarget(new Command('init'))
  .summary('give an empty project its root, to set it up in the console')
  .description(
    `Makes root, with the password in ${rootPasswordVariable} or one that it asks for. ` +
      'The shop is hidden from buyers until it is published in the console.',
  )
  .action(run);
