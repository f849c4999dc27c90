import { applySettings } from '#functions/imports';
import { dayMs, isOnSale, Refusal, rootId, rootUsername } from '#functions/shop';
import {
  catalogueShape,
  chunksOf,
  command,
  liveOrderShape,
  prepareSale,
  streamBuyers,
  type Command,
  type Store,
} from '#functions/store';
import type { Original, RehearsalPlan } from './plan.js';

const maxMembersRead = 200;
const rowsPerBatch = 400;

const by = 'rehearsal';

/** All that a rehearsal asks of the real shop, and it only reads. */
export async function readOriginal(real: Store): Promise<Original> {
  const sale = await real.meta.get(performance.now());
  const listings = (await real.mirror(catalogueShape).exact()).all().filter(isOnSale);
  const balances: number[] = [];
  for await (const { balance } of streamBuyers(real.reads, undefined, maxMembersRead)) {
    if (balances.push(balance) === maxMembersRead) break;
  }
  return { sale, listings, balances };
}

function buyerCommand(id: number, { balanceOf }: RehearsalPlan): Command {
  const email = `buyer${id}@example.test`;
  if (!balanceOf) return command('signUp', { uid: `${by}-${id}`, contact: { email }, newId: id });
  const row = { id, username: `buyer${id}`, balance: balanceOf(id - 1) };
  return command('importUser', { row, passwordHash: null });
}

/** Gives an empty project the stock that is left, and buyers with ids from 1. A line is not yet open. */
export async function fillCopy(
  copy: Store,
  { listings }: Original,
  plan: RehearsalPlan,
  buyers: number,
  onProgress: (done: number, total: number) => void,
): Promise<void> {
  await prepareSale(copy, 'fast');
  const opensAtMs = plan.settings.line ? copy.clock.now() + dayMs : null;
  await applySettings(copy, { ...plan.settings, opensAtMs }, by);
  await copy.mirror(catalogueShape).current();
  await copy.mirror(liveOrderShape).save();
  const root = { id: rootId, username: rootUsername, balance: 0 };
  const commands = [
    command('importUser', { row: root, passwordHash: null }),
    ...listings.map(({ id, price, stock, name, details }) =>
      command('importItem', { row: { ...details, id, price, stock, name }, by }),
    ),
    ...Array.from({ length: buyers }, (_, n) => buyerCommand(n + 1, plan)),
  ];
  let done = 0;
  for (const chunk of chunksOf<Command>(commands, rowsPerBatch)) {
    onProgress(done, commands.length);
    const outcomes = await Promise.all(chunk.map((each) => copy.submit(each)));
    const refusal = outcomes.find((outcome) => outcome instanceof Refusal);
    if (refusal) throw new Error(`The shop could not be copied (${refusal.code})`);
    done += chunk.length;
  }
  await copy.mirror(catalogueShape).save();
}
