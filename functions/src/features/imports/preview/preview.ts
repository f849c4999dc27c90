import { maxListedProblems } from '../../../csv/limits.js';
import { showNumber } from '../../../csv/messages.js';
import { rootId } from '../../../engine/root.js';
import type { Store } from '../../../engine/store.js';
import { UserError } from '../../../engine/user-error.js';
import { maxUploadRows } from '../model.js';
import { countItems } from '../parts/count.js';
import { cutIntoParts } from '../parts/cut.js';
import { planFiles, type PlanOptions } from '../plan/index.js';
import { noProgress } from '../plan/progress.js';
import { ImportRefused } from '../plan/refused.js';
import { readItems, readUsers } from '../read/index.js';
import type { Files, Problem, ReadOptions, Sheet, UserRow } from '../read/index.js';
import type { Preview, PreviewQuery } from '../schemas.js';
import { noRows, split } from './refused.js';
import type { Job } from './request.js';
import {
  asideViews,
  itemViews,
  notesOn,
  sheetView,
  takenOffSaleViews,
  userViews,
} from './views.js';

/** An export also has rows that are no item's, such as those of further pictures. */
const maxRecords = 4 * maxUploadRows;
const limit = {
  records: maxRecords,
  message: `The file has over ${showNumber(maxRecords)} rows, and the limit is ${showNumber(maxUploadRows)}. ${split}`,
};

function optionsOf(query: PreviewQuery): ReadOptions & PlanOptions {
  const pairs = query.map?.map((pair) => pair.split(/=(.*)/s, 2)) ?? [];
  return {
    via: 'console',
    addsUsersOnly: true,
    limit,
    map: Object.fromEntries(pairs.map(([field = '', heading = '']) => [field, heading.trim()])),
    ignore: query.ignore,
    currency: query.currency,
    keepAmounts: query.keep_amounts === 'true',
    defaultStock: query.default_stock,
    setStock: query.set_stock === 'true',
    missing: query.missing,
    encoding: query.encoding,
    thousands: query.thousands,
    zeroUsers: query.zero_users,
  };
}

const withoutRoot = (rows: readonly UserRow[]): Promise<UserRow[]> =>
  Promise.resolve(rows.filter(({ id }) => id !== rootId));

/** Reads the file, and compares it with the shop. Bad input comes back as problems. */
export async function previewOf(store: Store, job: Job): Promise<Preview> {
  const { query, bytes } = job;
  const options = optionsOf(query);
  store.meta.outdate();
  const currency = options.currency ?? (await store.meta.get()).currency;
  const file = { name: 'file', bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) };
  const files: Files =
    query.kind === 'items'
      ? { currency, items: await readItems(file, { ...options, currency }) }
      : { currency, users: await readUsers(file, { ...options, currency }) };
  const sheet = files[query.kind] as Sheet<unknown>;
  const understood = { ...sheetView(sheet), currency };
  const refused = (problems: readonly Omit<Problem, 'file'>[], count: number = 1): Preview => ({
    ...understood,
    ...noRows,
    problems: problems.slice(0, maxListedProblems).map(({ line, message }) => ({ line, message })),
    problem_count: count,
  });

  if (sheet.problemCount > 0) return refused(sheet.problems, sheet.problemCount);
  if (sheet.rows.length > maxUploadRows) {
    const [has, most] = [sheet.rows.length, maxUploadRows].map(showNumber);
    return refused([{ message: `The file has ${has} rows, and the limit is ${most}. ${split}` }]);
  }
  try {
    // Before the plan, which must not be older than this.
    store.meta.outdate();
    const { addingPlanId } = await store.meta.get();
    const seen = { addingPlanId, items: await countItems(store.reads) };
    const plan = await planFiles(store, files, withoutRoot, noProgress, options);
    const items = itemViews(plan.items);
    // A row that only confirms an item's stock is written, but changes nothing.
    const updated = items.filter(({ change }) => change === 'changed').length;
    const unchanged = items.filter(({ change }) => change === 'same').length + plan.users.unchanged;
    return {
      ...understood,
      ...{ problems: [], problem_count: 0 },
      notes: [...understood.notes, ...notesOn(files, plan)],
      asides: asideViews([...sheet.asides, ...plan.items.asides], items),
      items,
      users: userViews(plan.users),
      ...{ added: plan[query.kind].added.length, updated, unchanged },
      missing: plan.items.missing.length,
      taken_off_sale: await takenOffSaleViews(store, plan),
      parts: cutIntoParts(query.kind, plan, seen, job.sealKeys, store.clock.now()),
    };
  } catch (error) {
    if (error instanceof ImportRefused) return refused(error.problems, error.count);
    if (error instanceof UserError) return refused([{ message: error.message }]);
    throw error;
  }
}
