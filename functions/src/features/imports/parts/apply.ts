import { digest, keptReplies, Refusal, tellTime } from '../../../engine/index.js';
import type { Idempotency, Outcome } from '../../../engine/index.js';
import { UserError } from '../../../engine/user-error.js';
import type { UserCall } from '../../../http/route.js';
import { hashPassword } from '../../accounts/login/passwords.js';
import { catalogueShape } from '../../catalogue/documents.js';
import { command } from '../commands.js';
import { applySettings } from '../plan/apply.js';
import { noProgress } from '../plan/progress.js';
import { finishStock } from '../plan/stock.js';
import { checkLanded, realRowsPerSecond, RowWriter, Stopped } from '../plan/write.js';
import { sayFor } from '../read/remedies.js';
import type { PartDone } from '../schemas.js';
import { countItems } from './count.js';
import { sealKeys, unseal, type Part } from './seal.js';

function keyFor(...what: (string | number)[]): Idempotency {
  return { id: digest('import', ...what), fingerprint: 'import' };
}

export async function applyPart(call: UserCall, sealed: string): Promise<Outcome<PartDone>> {
  const { store } = call.services;
  const part = await unseal(sealed, sealKeys(call));
  if (!part) return new Refusal('IMPORT_STOPPED', 'the part is not from a preview of yours');
  if (part.expiresAtMs < store.clock.now()) {
    return new Refusal('IMPORT_STOPPED', 'the preview is too old');
  }
  const reused = call.key && (await call.submit(tellTime));
  if (reused instanceof Refusal) return reused;
  try {
    // A late repeat must not undo what has been done since.
    const key = keyFor(part.planId, part.index);
    if (!(await store.reads.one(keptReplies.key(key.id)))) {
      await write(call, part);
      checkLanded(await store.submit({ ...tellTime, key }));
    }
  } catch (error) {
    if (error instanceof Stopped) return outcomeOf(error.refusal);
    if (error instanceof UserError) return new Refusal('IMPORT_STOPPED', error.message);
    throw error;
  }
  return part.isLast ? finish(call, part) : {};
}

/** Other rows may have landed, so "busy, and nothing was changed" would not be true. */
function outcomeOf({ code, detail }: Refusal): Refusal {
  const mayPass = ['SERVICE_BUSY', 'OUTCOME_UNKNOWN', 'TOO_MANY_REQUESTS'].includes(code);
  return mayPass ? new Refusal('OUTCOME_UNKNOWN') : new Refusal('IMPORT_STOPPED', detail ?? code);
}

async function write({ services, meta, by }: UserCall, part: Part): Promise<void> {
  const { store, config } = services;
  const { planId, change, currency, writes, seen } = part;
  if (seen) {
    const items = meta.addingPlanId === planId ? undefined : await countItems(store.reads);
    checkLanded(await store.submit(command('claimAdding', { planId, seen, items })));
  }
  // With every part, so that none is written unrecorded. Its key makes it one entry.
  const record = command('recordImport', { change, by });
  checkLanded(await store.submit({ ...record, key: keyFor(planId) }));
  if (currency?.edit) {
    store.meta.outdate();
    const isAsPlanned = (await store.meta.get()).currency === currency.before;
    if (isAsPlanned) await applySettings(store, currency.edit, by);
  }
  const writer = new RowWriter(store, writes, {
    by,
    say: sayFor('console'),
    progress: noProgress,
    isBesideBuyers: true,
    rowsPerSecond: config.isLocal ? undefined : realRowsPerSecond,
  });
  await writer.items();
  // One hash at a time, since buyers' logins need the same few threads.
  let hashed = Promise.resolve('');
  await writer.users(async ({ password, ...row }) => {
    if (!row.email) hashed = hashed.then(() => hashPassword(password, meta.hashCost));
    const passwordHash = row.email ? null : await hashed;
    return command('addUser', { row, passwordHash, currency: writes.currency });
  });
}

async function finish({ services: { store } }: UserCall, { writes }: Part): Promise<PartDone> {
  store.mirror(catalogueShape).outdate();
  try {
    await finishStock(store, writes.stockRun);
    return {};
  } catch (error) {
    if (error instanceof UserError) return { warning: error.message };
    throw error;
  }
}
