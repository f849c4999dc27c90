import type { Decoded } from './decode.js';
import { type CountHeadings, findDialect } from './dialect.js';
import { Lines } from './lines.js';
import { Refusal } from './messages.js';
import { type CsvRecord, readRecords } from './records.js';

/** A file's rows, whether it is text or a workbook. */
export interface Grid {
  readonly encoding: string;
  readonly guessed: boolean;
  /** Empty for a workbook. */
  readonly delimiter: string;
  /** The first records. */
  readonly sample: CsvRecord[];
  readonly records: Iterable<CsvRecord>;
  readonly notes: { text: string; line: number }[];
}

export function gridOfText(
  { text, encoding, guessed }: Decoded,
  countHeadings: CountHeadings,
): Grid | Refusal {
  const lines = Lines.of(text);
  if (lines instanceof Refusal) return lines;
  const { delimiter, firstLine, sample } = findDialect(lines, countHeadings);
  const records = readRecords(lines, delimiter, firstLine);
  return { encoding, guessed, delimiter, sample, records, notes: [] };
}
