import { Refusal, show } from '../../../csv/messages.js';
import { decimalsOf, isCurrency } from '../../sales/money.js';
import type { Say } from './remedies.js';

const locales = ['en', 'en-CA', 'fr', 'fr-CA', 'de', 'es', 'pt', 'ja', 'zh'];
/** What people write and the locale data lacks. */
const everydaySigns: Record<string, string[]> = {
  CHF: ['Fr', 'SFr'],
  CNY: ['元', 'RMB'],
  INR: ['Rs'],
  JPY: ['円'],
  KRW: ['원'],
  KWD: ['KD'],
  TRY: ['TL'],
  TWD: ['元'],
};
const known = new Map<string, Set<string>>();

function signKey(sign: string): string {
  return sign
    .normalize('NFKC')
    .replace(/[\s.\p{Cf}]/gu, '')
    .toUpperCase();
}

function isSignOf(sign: string, currency: string): boolean {
  let signs = known.get(currency);
  if (!signs) {
    // A currency's code begins with its country's.
    const home = new Intl.Locale(`und-${currency.slice(0, 2)}`).maximize().baseName;
    const written = [home, ...locales].flatMap((locale) =>
      (['symbol', 'narrowSymbol'] as const).flatMap((currencyDisplay) =>
        new Intl.NumberFormat(locale, { style: 'currency', currency, currencyDisplay })
          .formatToParts(1)
          .flatMap(({ type, value }) => (type === 'currency' ? [value] : [])),
      ),
    );
    signs = new Set(['', currency, ...written, ...(everydaySigns[currency] ?? [])].map(signKey));
    known.set(currency, signs);
  }
  return signs.has(signKey(sign));
}

export function isForeign(sign: string, currency: string): boolean {
  return (/\p{Sc}/u.test(sign) || isCurrency(signKey(sign))) && !isSignOf(sign, currency);
}

/** The number in an amount. A refusal's message continues a sentence that begins with the cell's name. */
export function withoutSign(cell: string, currency: string, say: Say): string | Refusal {
  const text = cell.replace(/[！-～]/g, (wide) => wide.normalize('NFKC')).trim();
  // The dot of `Rs.5` ends a sign, and that of `$.50` begins a number.
  const start = text.search(/\d|(?<!\p{L})[.,]\d/u);
  if (start < 0) return cell;
  const end = text.search(/\d\D*$/) + 1;
  // `5,-` is a round amount.
  const [before, after] = [text.slice(0, start), text.slice(end).replace(/^[.,][-–]+/, '')];
  const minus = /[-−(]/.test(before) ? '-' : '';
  const signs = [before, after].map((sign) => sign.replace(minus ? /[-−()]/g : /^\+/, ''));
  const stranger = signs.find((sign) => !isSignOf(sign, currency));
  if (stranger === undefined) return minus + text.slice(start, end);
  return new Refusal(
    isForeign(stranger, currency)
      ? `is in another currency than ${currency}. Convert it, or ${say('checkCurrency')}.`
      : `is not an amount of ${currency}. Write it in digits, with that currency's sign or none.`,
  );
}

/** Reads the unit in a heading such as `Price (cents)` or `Price (EUR)`. */
export function isInCents(heading: string, currency: string, say: Say): boolean | Refusal {
  const inCents = /(?<![a-z])(cents?|pence)(?![a-z])|[a-z]Cents|[(（]分[)）]/i.test(heading);
  const units = heading.match(/\p{Sc}|(?<=[(（_])[A-Za-z]{3}(?=[)）]|$)|\b[A-Z]{3}$/gu) ?? [];
  if (!units.some((unit) => isForeign(unit, currency)) && !(inCents && decimalsOf(currency) !== 2))
    return inCents;
  return new Refusal(
    `The heading ${show(heading.trim())} names a unit that is not ${currency}'s. Convert the column and rename it, or ${say('checkCurrency')}.`,
  );
}
