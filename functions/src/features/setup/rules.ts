import { hourMs, secondMs } from '../../engine/pure.js';
import { isOnSale, type Listing } from '../catalogue/model.js';
import type { SaleSettings } from '../sales/model.js';
import { isCardCurrency, whyNotCharge } from '../sales/rules/card-limits.js';
import type { Check } from './schemas.js';

/** Only the first members are looked at. */
export const maxMembersRead = 50;

interface Member {
  readonly balance: number;
  readonly hasPassword: boolean;
}

/** All that decides whether a shop is ready. */
export interface Facts {
  readonly sale: SaleSettings & { readonly lookId?: string };
  readonly listings: readonly Listing[];
  readonly nowMs: number;
  readonly members: readonly Member[];
  readonly hasWebApiKey: boolean;
  readonly hasMailServer: boolean;
  readonly stripe: 'none' | 'no_events' | 'pretend' | 'test_key' | 'ready';
}

type Finding = [state: Check['state'], message: string];

const count = (n: number, noun: string): string =>
  `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;

const toSell = ({ listings }: Facts): Listing[] =>
  listings.filter((item) => isOnSale(item) && item.stock > 0);
const productOf = ({ id, details }: Listing): string | number => details?.product ?? id;
const nameOf = ({ id, name }: Listing): string => name ?? `item ${id}`;
/** Nobody watches a page for an hour. */
const isDraw = ({ sale }: Facts): boolean => (sale.line?.turnSeconds ?? 0) * secondMs >= hourMs;

function stock(facts: Facts): Finding {
  const { listings, sale, nowMs } = facts;
  if (listings.length === 0) return ['blocked', 'The shop has no products yet.'];
  const [onSale, stocked] = [listings.filter(isOnSale), toSell(facts)];
  if (onSale.length === 0) return ['blocked', 'Every item is off sale.'];
  if (stocked.length === 0) return ['blocked', 'Nothing that is on sale has any stock.'];
  const units = stocked.reduce((sum, item) => sum + item.stock, 0);
  const products = new Set(stocked.map(productOf));
  const total = `${count(units, 'unit')} of ${count(products.size, 'product')} to sell.`;
  // What sold out last month stays so, unless the next import is told to set the stock.
  const gone = onSale.filter((item) => !products.has(productOf(item)));
  const isAhead = sale.hidden || (sale.opensAtMs ?? 0) > nowMs;
  if (!gone[0] || !isAhead) return ['ok', total];
  const more = count(new Set(gone.map(productOf)).size, 'more product');
  return ['advice', `${total} ${more} would show as sold out, such as ${nameOf(gone[0])}.`];
}

function prices(facts: Facts): Finding | undefined {
  const free = toSell(facts).filter(({ price }) => price === 0);
  if (!free[0]) return undefined;
  return [
    'advice',
    `${count(free.length, 'item')} would be given away at a price of 0, such as ${nameOf(free[0])}.`,
  ];
}

function currency({ sale }: Facts): Finding {
  if (sale.currency) return ['ok', `Prices are in ${sale.currency}.`];
  return [
    'advice',
    'There is no currency, so prices show as bare numbers, and cards cannot be taken.',
  ];
}

function opening({ sale, nowMs }: Facts): Finding {
  const { opensAtMs, closesAtMs, hidden, line } = sale;
  const turnMs = (line?.turnSeconds ?? 0) * secondMs;
  if (closesAtMs !== null && closesAtMs <= nowMs)
    return ['blocked', 'The closing time has passed.'];
  if (opensAtMs !== null && opensAtMs > nowMs) {
    return closesAtMs !== null && closesAtMs < opensAtMs + turnMs
      ? ['advice', 'The sale closes before the first turn is over, which cuts that turn short.']
      : ['ok', 'Orders wait until the opening.'];
  }
  if (!hidden) return ['ok', 'The sale has opened.'];
  if (opensAtMs === null) return ['blocked', 'There is no opening time.'];
  return line
    ? [
        'blocked',
        'The opening time has passed, so nobody could enter before the shuffle. Set a later one.',
      ]
    : ['advice', 'The opening time has passed, so orders begin as soon as you publish.'];
}

function signIn({ sale, members, hasWebApiKey }: Facts): Finding {
  if (sale.signUp) {
    return hasWebApiKey
      ? ['ok', 'Anyone can sign up with their e-mail address.']
      : ['blocked', 'Nobody can sign up until the shop is deployed with SHOP_WEB_API_KEY.'];
  }
  if (members.length === 0)
    return ['blocked', 'Nobody can sign in: sign-up is off, and the shop has no members.'];
  if (hasWebApiKey || members.every(({ hasPassword }) => hasPassword))
    return ['ok', 'Only members can sign in.'];
  return [
    members.some(({ hasPassword }) => hasPassword) ? 'advice' : 'blocked',
    'Members who have no password cannot sign in until the shop is deployed with SHOP_WEB_API_KEY.',
  ];
}

const cardFindings: Record<Facts['stripe'], Finding> = {
  none: ['blocked', 'Buyers are to pay by card, but the shop has no Stripe key.'],
  no_events: [
    'advice',
    "The shop lacks the secret of Stripe's webhook, so it hears of payments late.",
  ],
  pretend: ['ok', 'Buyers pay by card. On this machine the payment page is a pretend one.'],
  test_key: [
    'advice',
    'The Stripe key is a test key, so real cards are refused, and a test card buys for nothing.',
  ],
  ready: ['ok', 'Buyers pay by card, through Stripe.'],
};

function byCard(facts: Facts): Finding {
  const { currency, shippingRates } = facts.sale;
  if (!currency || !isCardCurrency(currency))
    return ['blocked', `Stripe does not charge cards in ${currency ?? 'no currency'}.`];
  const faults = toSell(facts).map(({ price }) =>
    whyNotCharge(price, currency, { isPart: !!shippingRates }),
  );
  // An item that is too cheap among others is one of the warnings.
  return faults[0] && faults.every(Boolean)
    ? ['blocked', `No item can be bought by itself: ${faults[0]}.`]
    : cardFindings[facts.stripe];
}

function payment(facts: Facts): Finding {
  const { sale, members } = facts;
  if (sale.payment === 'stripe') return byCard(facts);
  const richest = Math.max(0, ...members.map(({ balance }) => balance));
  const stocked = toSell(facts);
  const canPay = stocked[0] ? stocked.some(({ price }) => price <= richest) : richest > 0;
  if (!canPay) {
    const who = members.length < maxMembersRead ? 'none' : `none of the first ${maxMembersRead}`;
    return [
      'advice',
      `Buyers pay from a balance, and ${who} has enough for an item. You would have to credit each, or mark their order paid.`,
    ];
  }
  return sale.signUp
    ? [
        'advice',
        'Buyers pay from a balance, so someone who signs up cannot pay until you credit them.',
      ]
    : ['ok', 'Buyers pay from their balance.'];
}

function delivery({ sale }: Facts): Finding | undefined {
  if (sale.payment !== 'stripe') return undefined;
  const countries = sale.shippingRates?.flatMap((rate) => rate.countries) ?? sale.shippingCountries;
  if (!countries) return ['advice', 'No address is asked for, so orders could not be posted.'];
  const all = [...new Set(countries)];
  return [
    'ok',
    `Orders are delivered to ${all.length > 6 ? `${all.length} countries` : all.join(', ')}.`,
  ];
}

function mail(facts: Facts): Finding {
  const { sale, hasMailServer } = facts;
  if (hasMailServer && sale.mailFrom) return ['ok', `Mail goes out from ${sale.mailFrom}.`];
  const cause = hasMailServer ? 'Mail has no sender' : 'The shop has no mail server';
  return isDraw(facts)
    ? ['blocked', `${cause}, so the winners of the draw would not be told.`]
    : ['advice', `${cause}, so buyers get no receipts.`];
}

function look({ sale }: Facts): Finding {
  return sale.lookId
    ? ['ok', 'The storefront has your look.']
    : ['advice', 'The storefront has no name, logo or colours of yours.'];
}

const finders = {
  stock,
  prices,
  currency,
  look,
  opening,
  sign_in: signIn,
  payment,
  delivery,
  mail,
};

/** What does not apply to this shop is left out. */
export function checksOf(facts: Facts): Check[] {
  return (Object.keys(finders) as Check['code'][]).flatMap((code) => {
    const found = finders[code](facts);
    return found ? [{ code, state: found[0], message: found[1] }] : [];
  });
}
