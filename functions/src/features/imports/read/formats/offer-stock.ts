import { showNumber } from '../../../../csv/messages.js';
import type { ItemCells } from '../items/cells.js';
import { type Draft, noCount } from '../items/rows.js';
import { capital } from '../remedies.js';
import type { Offer } from './vendor.js';

export const soldOut = /^(out[ _]?of[ _]?stock|sold[ _]?out|discontinued)$/i;
const uncounted = /^(in[ _]?stock|unlimited|∞)?$/i;

interface Known {
  /** How many items the row makes. */
  readonly choices: number;
  readonly offSale?: string;
}

/** An item here has a number of units, where other shops may have a word, or one number for all sizes. */
export class OfferStock {
  private readonly uncountedLines: number[] = [];

  constructor(private readonly cells: ItemCells) {}

  /** Undefined for a row that is refused. */
  of(offer: Offer, { choices, offSale }: Known): Draft | undefined {
    const { cells } = this;
    const { options } = cells.table;
    const { record } = offer;
    const given = offer.stock === undefined ? this.inCell(offer) : offer.stock;
    if (given === null && options.defaultStock !== undefined)
      return { stock: cells.defaultStock(record) };
    if (given === undefined) return undefined;
    if (given === 0 || (given !== null && choices === 1)) return { stock: given };
    if (choices === 1 && !offSale) return void this.uncountedLines.push(record.line);

    cells.note(
      record,
      choices > 1
        ? 'warning: the file gives no stock by size or other choice, so each choice is an item, and a new one has a stock of 0. Check the price of each, and restock it in the console.'
        : 'the file has no number for this stock, so a new item has 0.',
    );
    return noCount;
  }

  /** A whole export may lack its stock, which is one problem. */
  finish(): void {
    const { report } = this.cells.table;
    const [first, ...others] = this.uncountedLines;
    if (first === undefined) return;
    const rows = others.length > 0 ? `this row or ${showNumber(others.length)} more` : 'this row';
    report.refuse(
      `The file gives no number of units for ${rows}, and nothing is sold here without one. ${capital(report.say('defaultStock'))}, or write the numbers in the file.`,
      first,
    );
  }

  private inCell({ record }: Offer): number | null | undefined {
    const text = this.cells.text(record, 'stock');
    if (soldOut.test(text)) return 0;
    return uncounted.test(text) ? null : this.cells.stockOrNone(record);
  }
}
