import { Refusal, type Outcome } from '../../../engine/pure.js';
import type { Order } from '../../orders/model.js';
import type { SaleSettings } from '../../sales/model.js';
import { choicesFor, countriesOf, differByCountry } from '../../sales/rules/delivery.js';
import type { PageOffer, SessionFacts } from '../model.js';
import { whyNotCharge } from '../../sales/rules/card-limits.js';

// What a page offers besides the order's lines, and whether Stripe then charged just that.

export interface OfferTerms
  extends
    Pick<SaleSettings, 'shippingCountries'>,
    Partial<Pick<SaleSettings, 'shippingRates' | 'tax' | 'promotionCodes'>> {
  readonly currency: string;
  /** Only if there are rates. */
  readonly country?: string;
}

/** Where the rates differ, the page takes addresses in the one country whose rates it shows. */
export function offerFor(total: number, terms: OfferTerms): Outcome<PageOffer> {
  const { shippingRates: rates, shippingCountries, country, currency } = terms;
  const rest = { tax: terms.tax ?? undefined, takesCodes: terms.promotionCodes || undefined };
  if (!rates) return { shippingCountries, ...rest };

  const served = countriesOf(rates);
  const differ = differByCountry(rates, total);
  if (country === undefined ? differ : !served.includes(country)) {
    const code = country === undefined ? 'COUNTRY_REQUIRED' : 'COUNTRY_NOT_SERVED';
    return new Refusal(code, `country: expected one of ${served.join(', ')}`);
  }
  const to = country ?? served[0] ?? '';
  const all = choicesFor(rates, to, total);
  const faults = all.map(({ amount }) => whyNotCharge(total + amount, currency));
  const delivery = all.filter((_, n) => !faults[n]);
  if (delivery.length === 0) return new Refusal('PAYMENT_REFUSED', faults[0]);
  return { shippingCountries: differ ? [to] : served, delivery, ...rest };
}

export function deliversTo({ shippingCountries }: PageOffer, country: string | undefined): boolean {
  return country === undefined || !!shippingCountries?.includes(country);
}

type Sums = Pick<Order, 'charged' | 'shippingRate' | 'shippingTax'>;

/** What the order should show of its charge. Undefined unless the page could have come to that. */
export function checkSums(total: number, offer: PageOffer, facts: SessionFacts): Sums | undefined {
  const { delivery, tax: mode, takesCodes } = offer;
  const { amount, sums: { discount = 0, shipping = 0, tax = 0 } = {} } = facts;
  if (!delivery && !mode && !takesCodes) return amount === total ? {} : undefined;

  const choice = [delivery?.[facts.choice ?? -1], ...(delivery ?? [])].find(
    (offered) => offered?.amount === shipping,
  );
  const onTop = mode === 'exclusive' ? tax : 0;
  const isRight =
    (delivery ? !!choice && deliversTo(offer, facts.shipping?.country ?? '') : shipping === 0) &&
    isWithin(discount, takesCodes ? total : 0) &&
    isWithin(tax, mode ? amount : 0) &&
    Number.isInteger(amount) &&
    Math.abs(total - discount + shipping + onTop - amount) < 1;
  if (!isRight) return undefined;

  // Stripe rounds only the total, so one part takes up what rounding the others leaves over.
  const wholeTax = Math.round(tax);
  const left = total + shipping + (onTop ? wholeTax : 0) - amount;
  const wholeDiscount = Math.min(Math.max(left, 0), total);
  const charged = { discount: wholeDiscount, shipping, tax: wholeTax + wholeDiscount - left };
  const shippingTax = tax > 0 ? facts.shippingTax && Math.round(facts.shippingTax) : undefined;
  return { charged: { ...charged, total: amount }, shippingRate: choice?.name, shippingTax };
}

function isWithin(amount: number, most: number): boolean {
  return amount >= 0 && amount <= most;
}
