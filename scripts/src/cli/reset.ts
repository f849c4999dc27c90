import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import {
  atOneInstant,
  propagationMs,
  readTally,
  resetSale,
  streamOrders,
  Unfinished,
  unfinishedIn,
} from '#functions/store';
import type { Store } from '#functions/store';
import { confirm, print } from '../output.js';
import { UserError } from '../user-error.js';
import { openTarget, withTarget, type TargetOptions } from './target.js';

function refuse(error: unknown): never {
  if (!(error instanceof Unfinished)) throw error;
  throw new UserError(
    `Nothing was deleted. ${error.message}, and a reset would lose track of them. Close the sale ` +
      "and wait, see the console's Payments, Webhooks and Mail, or add --force.",
  );
}

function countUnshipped(store: Store): Promise<number> {
  return atOneInstant(store.reads, async (reads) => {
    let count = 0;
    for await (const { order } of streamOrders(reads, { status: 'paid' })) {
      if (!order.fulfilment) count++;
    }
    return count;
  });
}

async function run(options: TargetOptions & { yes?: boolean; force?: boolean }): Promise<void> {
  const { store, description } = await openTarget(options);
  // The reset looks again once the shop has closed. This spares closing it for nothing.
  const isChecked = !options.force && !(await store.meta.get()).resetting;
  const unfinished = isChecked ? await unfinishedIn(store) : [];
  if (unfinished.length > 0) refuse(new Unfinished(unfinished));
  const { paid, pending, refunded } = await readTally(store.reads);
  const unshipped = await countUnshipped(store);
  if (unshipped > 0) console.error(`Paid orders that have not been shipped: ${unshipped}`);
  await confirm(
    `Delete every user, item and order (${paid} paid, ${pending} pending) of ${description}?`,
    options,
  );
  console.error('Closing the shop, and waiting for the requests it has accepted…');
  const check = async (): Promise<string[]> => {
    if (options.force) return [];
    const now = await readTally(store.reads);
    const more = now.paid + now.refunded - (paid + refunded);
    const since = more > 0 ? [`orders that have been paid since you were asked (${more})`] : [];
    return [...(await unfinishedIn(store)), ...since];
  };
  const deleted = await resetSale(store, undefined, check).catch(refuse);
  await sleep(propagationMs);
  print(options, { target: description, documents_deleted: deleted, unshipped }, [
    `Deleted ${deleted} documents. Load the shop again with \`rush-shop import\`.`,
  ]);
}

export const resetCommand = withTarget(new Command('reset'))
  .summary('delete everything, after a rehearsal')
  .description(
    "Deletes all users, items, settings, the shop's look and the orders of every sale, and ends " +
      'every token. It cannot be undone. To go on to another sale, use next-sale instead.',
  )
  .option('--yes', 'do not ask')
  .option(
    '--force',
    'even if a payment page is open, a refund is owed or an event or a mail is unsent',
  )
  .action(run);
