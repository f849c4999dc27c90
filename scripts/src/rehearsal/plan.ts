import { maxMoneyInSale, type Listing, type SaleEdit, type SaleSettings } from '#functions/shop';

const turnSeconds = 60;
const leastPerMinute = 1_200;

/** What a rehearsal copies. */
export interface Original {
  readonly sale: SaleSettings;
  /** Only those that are on sale. */
  readonly listings: readonly Listing[];
  /** Those of the first members. */
  readonly balances: readonly number[];
}

export interface RehearsalPlan {
  readonly settings: SaleEdit;
  /** The nth pretend member's. Undefined where the buyers sign up, and so have none. */
  readonly balanceOf: ((n: number) => number) | undefined;
  readonly differences: string[];
}

function balancesFor(
  { sale, listings, balances }: Original,
  buyers: number,
): (n: number) => number {
  const most = Math.floor(maxMoneyInSale / buyers);
  const dearest = listings.reduce((price, item) => Math.max(price, item.price), 0);
  return (n) => Math.min(most, balances[n % balances.length] ?? dearest * sale.maxCartUnits);
}

/** Changes with whatever would change a rehearsal's outcome, but not as the real shop sells. */
export function basisOf({ sale, listings }: Original): string {
  return JSON.stringify([
    [sale.currency, sale.signUp, sale.onePerPerson, sale.maxCartUnits, !!sale.line],
    [sale.payment, sale.paymentWindowSeconds, sale.shippingCountries, sale.shippingRates, sale.tax],
    listings.map(({ id, price, stock, sold, details }) => [
      [id, price, stock + sold],
      [details?.maxPerOrder, details?.maxPerProduct],
    ]),
  ]);
}

/** The shop's own terms, less whatever waits on a clock or reaches outside. */
export function planRehearsal(original: Original, buyers: number): RehearsalPlan {
  const { sale, balances } = original;
  const line = sale.line && {
    turnSeconds,
    perMinute: Math.max(sale.line.perMinute, leastPerMinute),
  };
  const skipped = Object.entries({
    mail: sale.mailFrom,
    'the bot check': sale.botCheck,
    'the beacon': sale.line?.beacon,
  }).flatMap(([name, isOn]) => (isOn ? [name] : []));
  const differences = [
    line &&
      'It opened as soon as everyone had entered, and turns were called quickly and lasted a minute.',
    sale.payment === 'stripe' && 'Cards were paid on a pretend Stripe.',
    sale.signUp && 'The buyers signed up with made-up addresses, which were not checked.',
    !sale.signUp &&
      (balances.length > 0
        ? "The buyers were made-up members, with your members' balances."
        : 'The shop has no members and no sign-up, so the buyers were made-up members with money enough.'),
    skipped.length > 0 && `It left out ${new Intl.ListFormat('en-GB').format(skipped)}.`,
  ];
  return {
    settings: {
      ...sale,
      ...{
        hidden: false,
        opensAtMs: null,
        closesAtMs: null,
        line,
        mailFrom: null,
        botCheck: false,
      },
    },
    balanceOf: sale.signUp ? undefined : balancesFor(original, buyers),
    differences: differences.filter((text) => typeof text === 'string'),
  };
}
