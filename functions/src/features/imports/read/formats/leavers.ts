import type { CsvRecord } from '../../../../csv/records.js';
import { flagIn } from '../deciding/judge.js';
import { wholeKey } from '../headings.js';
import type { Table } from '../table.js';

// Each mailing service has its own way to mark those who have left a list, cannot be reached, or
// never confirmed: a status, a column of flags, or the date when it happened.

const gone =
  /^(unsubscribed|cleaned|bounced|archived|deleted|pending|unconfirmed|suppressed|complained|cancell?ed|disabled|inactive|banned|blocked)$/i;

/** Each is tried on a heading's `wholeKey`. */
const statuses = /^(e?mail)?(marketing|subscription|subscriber|permission)?(status|consent)$/;
const marks =
  /^(is|email)?(unsubscribed?|bounced|cleaned|b(lack|lock)listed|suppress(ed|ions?)|optedout|deleted)(at|on|date|time)?$/;
const consents = /^(is)?subscribed(toemails?)?$/;

/** Returns what tells why a row's contact is left out, if they are. */
export function findLeavers(table: Table): (record: CsvRecord) => string | undefined {
  const { positions, header } = table.layout;
  const placeOf = (field: 'status' | 'unsubscribed' | 'cleaned'): number[] =>
    [positions.get(field) ?? []].flat();
  const further = (heading: RegExp, field: 'status' | 'unsubscribed'): number[] =>
    field in (table.options.map ?? {}) ? [] : table.findColumns(heading, field);
  const states = [...placeOf('status'), ...further(statuses, 'status')];
  const flags = [
    ...placeOf('unsubscribed').map((at) => ({ at, word: 'unsubscribed' })),
    ...placeOf('cleaned').map((at) => ({ at, word: 'cleaned' })),
    ...further(marks, 'unsubscribed').map((at) => ({
      at,
      word: marks.exec(wholeKey(header?.cells[at] ?? ''))?.[2]?.replace(/ions?$/, 'ed'),
    })),
  ];
  const agreed = further(consents, 'unsubscribed');

  return ({ cells }) => {
    const text = (at: number): string => cells[at]?.trim() ?? '';
    const isSet = (at: number): boolean =>
      !/^(\[\]|null|-)?$/i.test(text(at)) && flagIn(text(at)) !== false;
    const word =
      flags.find(({ at }) => isSet(at))?.word ??
      states.map((at) => gone.exec(text(at))?.[0].toLowerCase()).find(Boolean) ??
      (agreed.some((at) => flagIn(text(at)) === false) ? 'unsubscribed' : undefined);
    return word && `a contact who is marked ${word}`;
  };
}
