import { Refusal } from '../../../engine/refusal.js';
import { inWords } from '../../sales/money.js';
import { editSale, type SaleEdit } from '../../sales/rules/settings.js';
import type { Store } from '../../../engine/store.js';
import { items } from '../../catalogue/documents.js';
import { UserError } from '../../../engine/user-error.js';
import type { Say } from '../read/remedies.js';

const example = 2_450;

export interface CurrencyPlan {
  readonly before: string | null;
  /** What the files' amounts were read in. */
  readonly after: string | null;
  /** Left out if the currency stays as it is. */
  readonly edit?: SaleEdit;
  /** What the change does to the amounts that the shop already has. */
  readonly warning?: string;
}

export function currencyChanged(now: string | null, read: string | null, say: Say): UserError {
  return new UserError(
    `The shop's currency has changed to ${now ?? 'none'}, but the amounts were read in ${read ?? 'none'}. ` +
      `The import stopped, and the amounts that it wrote are not converted. Set the currency back${say('orReset')}, and ${say('again')}.`,
  );
}

/** Asks the shop's own rule, so that a dry run refuses whatever the import would. */
export async function planCurrency(
  store: Store,
  after: string | null,
  { currency, keepAmounts }: { readonly currency?: string | null; readonly keepAmounts?: boolean },
  hasBalances: boolean,
  say: Say,
): Promise<CurrencyPlan> {
  const meta = await store.meta.get();
  const before = meta.currency;
  if (before === after) return { before, after };
  if (!currency) throw currencyChanged(before, after, say);

  const edit = { currency, keepAmounts };
  const hasItems = !(await store.reads.isEmpty(items));
  const outcome = editSale(meta, edit, { hasItems, hasOrders: !!meta.hasOrders });
  const [was, becomes] = [before, after].map((code) => inWords(example, code));
  if (outcome instanceof Refusal) {
    throw new UserError(
      outcome.code === 'CURRENCY_LOCKED'
        ? `The shop has orders, so its currency (${before ?? 'none'}) cannot change. ${say('leaveCurrency')}${say('orReset')}. Nothing was written.`
        : `The shop has items, and ${say('withCurrency', currency)} a price or balance of ${was} would become ${becomes}. ${say('keepAmounts')} if that is right${say('orReset')}. Nothing was written.`,
    );
  }
  const held = [...(hasItems ? ['prices'] : []), ...(hasBalances ? ['balances'] : [])];
  const warning = `The ${held.join(' and ')} already in the shop are not converted: ${was} now means ${becomes}.`;
  return { before, after, edit, ...(held.length > 0 && { warning }) };
}
