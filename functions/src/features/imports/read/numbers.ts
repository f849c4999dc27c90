import { Refusal, showNumber } from '../../../csv/messages.js';
import { decimalsOf, toMinorUnits } from '../../sales/money.js';
import { sayFor, type Say } from './remedies.js';

export const thousandsMarks = [',', '.', ' ', "'"];

/** `1.000` and `1,000`: a thousand, or one with three decimals. */
const twoReadings = /^[1-9]\d{0,2}([.,])(\d{3})$/;

const spellings = [
  /^(\d+)(?:[.,](\d*))?$/,
  /^()[.,](\d+)$/,
  /^([1-9]\d{0,2}(?:[ ']\d{3})+)(?:[.,](\d*))?$/,
  /^([1-9]\d{0,2}(?:,\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  /^([1-9]\d{0,2}(?:\.\d{3})+)(?:,(\d*))?$/,
];

/** Whether a cell shows that its file writes decimals after a comma. */
export function hasDecimalComma(cell: string): boolean {
  return /^[\d.\s']+,\d+$/.test(plain(cell)) && !hasTwoReadings(cell);
}

export function hasTwoReadings(cell: string): boolean {
  return twoReadings.test(plain(cell));
}

export function showLimit(max: number, currency?: string | null): string {
  return currency ? `${showNumber(max / 10 ** decimalsOf(currency))} ${currency}` : showNumber(max);
}

/**
 * A count or, with a currency, an amount in its minor unit. `currency` is null for an amount in a
 * shop that has none. A refusal's message continues a sentence that begins with the cell's name.
 */
export function readNumber(
  cell: string,
  max: number,
  thousands?: string,
  currency?: string | null,
  say: Say = sayFor(),
): number | Refusal {
  const value =
    !currency && /^\d+$/.test(cell)
      ? Number(cell)
      : readSpelled(plain(cell), say, thousands, currency);
  if (value instanceof Refusal || value <= max) return value;
  return new Refusal(`is over the limit of ${showLimit(max, currency)}. Use a smaller number.`);
}

function plain(cell: string): string {
  return cell
    .trim()
    .replace(/[０-９，．]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[\xa0\u2009\u202f]/g, ' ')
    .replaceAll('’', "'")
    .replace(/^\+/, '');
}

function readSpelled(
  text: string,
  say: Say,
  thousands?: string,
  currency?: string | null,
): number | Refusal {
  const decimals = decimalsOf(currency ?? null);
  const wanted = currency ? 'an amount' : 'a whole number';
  const ifMoney = (advice: string): string => (currency === null ? advice : '');
  if (text === '') return new Refusal(`is empty. Fill it in with ${wanted}.`);
  if (/^[-−][\d.,]/.test(text)) return new Refusal(`is negative. Use ${wanted} from 0.`);
  if (/^[\d.,]+e[-+]?\d+$/i.test(text)) {
    // `1.25E+02` spells out every digit. `1E+11` is also how a spreadsheet shows 100000000001.
    const [, lead, digits = '', power] = /^(\d)(?:[.,](\d+))?e\+?(\d+)$/i.exec(text) ?? [];
    const places = Number(power);
    if (places + decimals <= digits.length) {
      const spelled = `0${lead}${digits.slice(0, places)}.${digits.slice(places)}`;
      return readSpelled(spelled, say, thousands, currency);
    }
    return new Refusal(
      'is in scientific notation, so a spreadsheet may have dropped digits. Format the column as a plain number and save it again.',
    );
  }
  const mark = twoReadings.exec(text)?.[1];
  // Unless told, the English reading is taken where the other could not be a good value.
  if (mark && thousands === undefined && mark === (decimals < 3 ? '.' : ',')) {
    const [name, other] = mark === '.' ? ['dot', ','] : ['comma', '.'];
    return new Refusal(
      `is ambiguous: the ${name} may mark thousands or decimals. ${say('pass')} ${say('thousands', mark)} if it marks thousands, or ${say('thousands', other)} if it marks decimals.`,
    );
  }
  const ungrouped = mark === (thousands ?? ',') ? text.replace(mark, '') : text;
  for (const spelling of spellings) {
    const [, whole, fraction = ''] = spelling.exec(ungrouped) ?? [];
    if (whole === undefined) continue;
    if (!/[1-9]/.test(fraction.slice(decimals))) {
      const exact = `${whole.replace(/\D/g, '') || 0}.${fraction.slice(0, decimals)}`;
      return toMinorUnits(exact.replace(/\.$/, ''), decimals) ?? Infinity;
    }
    return new Refusal(
      currency
        ? `has more decimals than ${currency}, which has ${decimals}. Round it.`
        : `is not a whole number. ${ifMoney(`Name ${say('nameCurrency')}, or give every price and balance in the smallest unit, such as cents.`) || 'Round it.'}`,
    );
  }
  return new Refusal(
    `is not a number. Write it in digits${ifMoney(`, or name ${say('nameCurrency')}`)}.`,
  );
}
