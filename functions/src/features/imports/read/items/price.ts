import { show } from '../../../../csv/messages.js';
import type { CsvRecord } from '../../../../csv/records.js';
import type { ItemCells } from './cells.js';

/** What the shop that wrote the file would charge now. */
export function priceOf(cells: ItemCells, record: CsvRecord): number | undefined {
  const { table } = cells;
  if (cells.text(record, 'sale_price') === '') return table.amount(record, 'price');
  const sale = table.amount(record, 'sale_price');
  if (cells.text(record, 'price') === '') return sale;
  const regular = table.amount(record, 'price');
  const startsAtMs = timeOf(cells, record, 'sale_starts', '00:00:00') ?? -Infinity;
  const endsAtMs = timeOf(cells, record, 'sale_ends', '23:59:59') ?? Infinity;
  if (sale === undefined || regular === undefined) return undefined;

  const applies = sale < regular && startsAtMs <= Date.now() && Date.now() <= endsAtMs;
  cells.note(
    record,
    applies
      ? 'the sale price was taken. It stays until an import or an edit changes it.'
      : 'the regular price was taken, since the sale price does not apply today.',
  );
  return applies ? sale : regular;
}

/** For the many shops that write 0 for no sale price. */
export function priceWithSale(
  cells: ItemCells,
  record: CsvRecord,
  isSaleOn = true,
): number | undefined {
  const hasSale = isSaleOn && !/^\D*0[0.,]*\D*$/.test(cells.text(record, 'sale_price'));
  return hasSale ? priceOf(cells, record) : cells.table.amount(record, 'price');
}

/** The export does not say its time zone, so it is taken to be this machine's. */
function timeOf(
  cells: ItemCells,
  record: CsvRecord,
  field: 'sale_starts' | 'sale_ends',
  usualTime: string,
): number | undefined {
  const text = cells.text(record, field);
  if (text === '') return undefined;
  const [, day, time = usualTime, zone = ''] =
    /^(\d{4}[-/]\d\d[-/]\d\d)(?:[ T](\d\d?:\d\d(?::\d\d)?)(Z|[-+]\d\d:\d\d)?)?$/.exec(text) ?? [];
  const atMs = day
    ? Date.parse(`${day.replaceAll('/', '-')}T${time.replace(/^\d:/, '0$&')}${zone}`)
    : NaN;
  if (!Number.isNaN(atMs)) return atMs;
  return cells.table.refuse(
    record,
    `The ${field} ${show(text)} is not a date with the year first. Write it as 2030-12-31, or export the file again.`,
  );
}
