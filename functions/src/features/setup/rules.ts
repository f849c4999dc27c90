import { hourMs, secondMs } from '../../engine/pure.js';
import { isOnSale, type Listing } from '../catalogue/model.js';
import type { SaleSettings } from '../sales/model.js';
import type { Check } from './schemas.js';

/** All that decides whether a shop is ready. */
export interface Facts {
  readonly sale: SaleSettings & { readonly lookId?: string };
  readonly listings: readonly Listing[];
  readonly nowMs: number;
  readonly hasMembers: boolean;
  /** Some member has a balance. Only the first are looked at. */
  readonly hasFunds: boolean;
  readonly hasWebApiKey: boolean;
  readonly hasMailServer: boolean;
  readonly stripe: 'none' | 'no_events' | 'pretend' | 'ready';
}

type Finding = [state: Check['state'], message: string];

const count = (n: number, noun: string): string =>
  `${n.toLocaleString('en')} ${noun}${n === 1 ? '' : 's'}`;

function stock({ listings }: Facts): Finding {
  if (listings.length === 0) return ['blocked', 'The shop has no products yet.'];
  const onSale = listings.filter(isOnSale);
  if (onSale.length === 0) return ['blocked', 'Every item is off sale.'];
  const units = onSale.reduce((sum, item) => sum + item.stock, 0);
  if (units === 0) return ['blocked', 'Nothing that is on sale has any stock.'];
  const products = new Set(onSale.map(({ id, details }) => details?.product ?? id)).size;
  return ['ok', `${count(units, 'unit')} of ${count(products, 'product')} to sell.`];
}

function prices({ listings }: Facts): Finding | undefined {
  const free = listings.filter((item) => isOnSale(item) && item.stock > 0 && item.price === 0);
  const [first] = free;
  if (!first) return undefined;
  const example = first.name ?? `item ${first.id}`;
  return [
    'advice',
    `${count(free.length, 'item')} would be given away at a price of 0, such as ${example}.`,
  ];
}

function currency({ sale }: Facts): Finding {
  if (sale.currency) return ['ok', `Prices are in ${sale.currency}.`];
  return [
    'advice',
    'There is no currency, so prices show as bare numbers, and cards cannot be taken.',
  ];
}

function opening({ sale: { opensAtMs, closesAtMs, hidden, line }, nowMs }: Facts): Finding {
  if (closesAtMs !== null && closesAtMs <= nowMs)
    return ['blocked', 'The closing time has passed.'];
  if (opensAtMs !== null && opensAtMs > nowMs) return ['ok', 'Orders wait until the opening.'];
  if (!hidden) return ['ok', 'The sale has opened.'];
  if (opensAtMs === null) return ['blocked', 'There is no opening time.'];
  return line
    ? ['blocked', 'The opening time has passed, so nobody could enter before the shuffle.']
    : ['advice', 'The opening time has passed, so orders begin as soon as you publish.'];
}

function signIn({ sale, hasMembers, hasWebApiKey }: Facts): Finding {
  if (sale.signUp) {
    return hasWebApiKey
      ? ['ok', 'Anyone can sign up with their e-mail address.']
      : ['blocked', 'Nobody can sign up until the shop is deployed with SHOP_WEB_API_KEY.'];
  }
  return hasMembers
    ? ['ok', 'Only members can sign in.']
    : ['blocked', 'Nobody can sign in: sign-up is off, and the shop has no members.'];
}

const cardFindings: Record<Facts['stripe'], Finding> = {
  none: ['blocked', 'Buyers are to pay by card, but the shop has no Stripe key.'],
  no_events: [
    'advice',
    "The shop lacks the secret of Stripe's webhook, so it hears of payments late.",
  ],
  pretend: ['ok', 'Buyers pay by card. On this machine the payment page is a pretend one.'],
  ready: ['ok', 'Buyers pay by card, through Stripe.'],
};

function payment({ sale, stripe, hasFunds }: Facts): Finding {
  if (sale.payment === 'stripe') return cardFindings[stripe];
  if (!hasFunds) {
    return [
      'advice',
      'Buyers pay from a balance, and none has one. You would have to credit each, or mark their order paid.',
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

function mail({ sale, hasMailServer }: Facts): Finding {
  if (hasMailServer && sale.mailFrom) return ['ok', `Mail goes out from ${sale.mailFrom}.`];
  const cause = hasMailServer ? 'Mail has no sender' : 'The shop has no mail server';
  // Nobody watches a page for an hour.
  const isDraw = (sale.line?.turnSeconds ?? 0) * secondMs >= hourMs;
  return isDraw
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
