import { show } from '../../../../csv/messages.js';
import { type Decision, type Field, variantFields } from '../columns.js';
import type { Say } from '../remedies.js';
import type { FileColumn } from '../types.js';

const decisions: Record<Decision, { what: string; fields: readonly Field[]; edit: string }> = {
  visibility: {
    what: 'says which items are for sale',
    fields: ['on_sale'],
    edit: 'delete the rows that are not for sale',
  },
  size: {
    what: 'holds a size or another choice',
    fields: variantFields,
    edit: 'give each choice a row of its own',
  },
  price: {
    what: 'sets a price',
    fields: ['sale_price', 'price'],
    edit: 'put what buyers pay in the price column',
  },
};

/** The field that such a column would feed, of those that are free. */
export function fieldFor(decides: Decision, isFree: (field: Field) => boolean): Field | undefined {
  return decisions[decides].fields.find(isFree);
}

export function undecidedMessage(
  { name, samples }: FileColumn,
  decides: Decision,
  field: Field | undefined,
  say: Say,
): string {
  const { what, edit } = decisions[decides];
  // A percentage or an amount off is no price that could be read.
  const isReduction = decides === 'price' && /%|discount|rabat|remise/i.test(name + samples.join());
  const use =
    field && !isReduction
      ? say('map', field, show(`${field}=${name}`, Infinity))
      : `${edit}, and remove the column`;
  return `The column ${show(name)} is not read, but looks as if it ${what} (${samples.map((cell) => show(cell)).join(', ')}). If it does, ${use}. If not, ${say('ignore', show(name, Infinity))}.`;
}
