import type { CsvRecord } from '../../../../csv/records.js';
import { gramsIn, maxWeightGrams } from '../../../catalogue/model.js';
import type { ItemCells } from './cells.js';

type Unit = keyof typeof gramsIn;

const spellings: [Unit, RegExp][] = [
  ['kg', /(?<![a-z])(kgs?|kilo(gram)?s?)$|(千克|公斤|кг)$/],
  ['g', /(?<![a-z])(g|grams?)$|克$|(?<!\p{L})г$/u],
  ['oz', /(?<![a-z])(oz|ounces?)$/],
  ['lb', /(?<![a-z])(lbs?|pounds?)$/],
];

/** The unit that ends `Weight (kg)`, `weightGrams` or `250 g`. */
function unitIn(text: string): Unit | undefined {
  const words = text
    .normalize('NFKC')
    .toLowerCase()
    .replace('weight', ' ')
    .replace(/[\s).]+$/, '');
  return spellings.find(([, spelling]) => spelling.test(words))?.[0];
}

/** Nobody sells 1,250 kg, or weighs to a thousandth of a gram, so the unit settles `1,250`. */
function gramsOf(digits: string, unit: Unit, isNumber: boolean): number {
  const isGrouped =
    unit === 'g' && !isNumber && /^[1-9]\d{0,2}[., '’]\d{3}([.,]\d+)?$/.test(digits);
  const plain = isGrouped ? digits.replace(/\D/, '') : digits;
  return /^\d*[.,]?\d+$/.test(plain) ? Number(plain.replace(',', '.')) * gramsIn[unit] : NaN;
}

/**
 * Null if it is blank or 0, which is what shops write for none. Undefined if the file has no such
 * column or the cell cannot be read: a weight is no reason to refuse a catalogue.
 */
export function readWeight(
  cells: ItemCells,
  record: CsvRecord,
  usual?: Unit,
): number | null | undefined {
  const { header, positions } = cells.table.layout;
  const heading = header?.cells[positions.get('weight') ?? -1];
  if (heading === undefined) return undefined;
  const text = cells.text(record, 'weight').normalize('NFKC');
  if (/^[0.,]*$/.test(text)) return null;

  const [, digits = '', suffix = ''] = /^([\d.,'’ ]{0,20})(\D{0,20})$/.exec(text) ?? [];
  const unit = suffix ? /^\S+$/.test(suffix) && unitIn(suffix) : (unitIn(heading) ?? usual);
  const grams = unit ? gramsOf(digits.trim(), unit, cells.table.isNumber(record, 'weight')) : NaN;
  if (grams <= maxWeightGrams) return grams === 0 ? null : Math.max(1, Math.round(grams));
  cells.note(
    record,
    !unit && digits && !suffix
      ? 'a weight was left out, since it has no unit. Put g, kg, oz or lb in the heading, as in "Weight (g)".'
      : 'a weight was left out: it must be a number, and at most 1,000 kg.',
  );
  return undefined;
}
