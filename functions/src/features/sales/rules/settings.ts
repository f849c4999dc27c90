import { Refusal, type Draft, type Outcome } from '../../../engine/pure.js';
import { settingsKey } from '../documents.js';
import { defaultSale, type LineSettings, type SaleSettings, type Terms } from '../model.js';
import { decimalsOf, inWords } from '../money.js';
import { endSale, noShopYet, type Ending } from './next-sale.js';
import { saleView, type SaleReply } from '../views.js';

export const shopIsHidden = new Refusal('SALE_NOT_OPEN', 'the shop has not been published');

/** The window includes its opening instant and excludes its closing one. */
export function checkSaleIsOpen(sale: Terms, nowMs: number): Refusal | undefined {
  if (sale.hidden) return shopIsHidden;
  if (sale.opensAtMs !== null && nowMs < sale.opensAtMs) return new Refusal('SALE_NOT_OPEN');
  if (sale.closesAtMs !== null && nowMs >= sale.closesAtMs) return new Refusal('SALE_CLOSED');
  return undefined;
}

/** A setting left undefined stays as it is; null turns it off. */
export interface SaleEdit extends Partial<SaleSettings> {
  /** The operator says that the stored integers are in the new currency's minor unit already. */
  readonly keepAmounts?: boolean;
}

/** What a change of currency would touch. */
export interface Holdings {
  readonly hasOrders: boolean;
  readonly hasItems: boolean;
}

/** A client that knows nothing of the beacon must not turn it off by changing the rate. */
function lineAfter(old: LineSettings | null, line: LineSettings): LineSettings {
  const { beacon = old?.beacon, ...pace } = line;
  return beacon ? { ...pace, beacon } : pace;
}

export function editSale(old: SaleSettings, given: SaleEdit, has: Holdings): Outcome<SaleSettings> {
  const edit = { ...given, line: given.line && lineAfter(old.line, given.line) };
  const names = Object.keys(defaultSale) as (keyof SaleSettings)[];
  const sale = Object.fromEntries(
    names.map((name) => [name, edit[name] === undefined ? old[name] : edit[name]]),
  ) as unknown as SaleSettings;
  const { opensAtMs, closesAtMs, currency } = sale;
  if (opensAtMs !== null && closesAtMs !== null && closesAtMs <= opensAtMs) {
    return new Refusal('INVALID_SALE_WINDOW', 'closes_at must be later than opens_at');
  }
  if (sale.payment === 'stripe' && (currency === null || sale.paymentWindowSeconds === null)) {
    return new Refusal(
      'INVALID_SALE_SETTINGS',
      'payment by stripe needs a currency and a payment window',
    );
  }
  if (currency === old.currency) return sale;
  if (has.hasOrders) return new Refusal('CURRENCY_LOCKED');
  // A bare 249 and 249 yen are the same number to a buyer.
  const readsTheSame = old.currency === null && decimalsOf(currency) === 0;
  if (!has.hasItems || readsTheSame || edit.keepAmounts) return sale;
  const [before, after] = [old.currency, currency].map((code) => inWords(2_450, code));
  return new Refusal(
    'CURRENCY_UNCONFIRMED',
    `a price or balance of ${before} would become ${after}; send keep_amounts: true if that is right`,
  );
}

export interface SaleChange {
  readonly edit: SaleEdit;
  readonly by: string;
  /** Taken to be so unless the caller has looked. */
  readonly hasItems?: boolean;
  /** The current sale ends, and the edit is of the next. */
  readonly ending?: Ending;
}

export function changeSale(draft: Draft, change: SaleChange): Outcome<SaleReply> {
  const { edit, by, hasItems = true, ending } = change;
  const stored = draft.get(settingsKey);
  if (!stored) return noShopYet;
  const meta = ending ? endSale(draft, stored, ending) : stored;
  if (meta instanceof Refusal) return meta;
  const sale = editSale(meta, edit, { hasItems, hasOrders: !!meta.hasOrders });
  if (sale instanceof Refusal) return sale;

  const changed = { ...meta, ...sale, changedAtMs: draft.nowMs };
  draft.set(settingsKey, changed);
  draft.record({ kind: 'sale', ...sale, ...(ending && { saleNumber: meta.saleNumber }) }, by);
  return saleView(changed, draft.nowMs);
}

export interface Priced {
  readonly currency?: string | null;
}

/** For amounts that were agreed to, or read from a file, in this currency. */
export function checkCurrency(draft: Draft, currency?: string | null): Refusal | undefined {
  if (currency === undefined) return undefined;
  const isSame = draft.getFinal(settingsKey, ({ hasOrders }) => !!hasOrders)?.currency === currency;
  return isSame ? undefined : new Refusal('PRICE_CHANGED', 'the currency has changed');
}

/** The first order and a change of currency both write the settings, so only one can be first. */
export function fixCurrency(draft: Draft, currency?: string | null): Refusal | undefined {
  if (currency === undefined) return undefined;
  const meta = draft.getFinal(settingsKey, ({ hasOrders }) => !!hasOrders);
  if (meta && !meta.hasOrders) draft.set(settingsKey, { ...meta, hasOrders: true });
  return checkCurrency(draft, currency);
}
