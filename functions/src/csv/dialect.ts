import { sampleRows } from './limits.js';
import type { Lines } from './lines.js';
import { isNumeric } from './cells.js';
import { type CsvRecord, readRecords } from './records.js';

export interface Dialect {
  delimiter: string;
  /** The first line after any `sep=` line. */
  firstLine: number;
  sample: CsvRecord[];
}

/** How many of a row's cells are headings that the caller knows. */
export type CountHeadings = (cells: string[]) => number;

const delimiters = [',', ';', '\t', '|'];

export function findDialect(lines: Lines, countHeadings: CountHeadings): Dialect {
  let top = 1;
  while (top < lines.count && lines.at(top).trim() === '') top += 1;
  const declared = /^\s*"?sep=([^"\w])"?[,;\s]*$/i.exec(lines.at(top))?.[1];
  if (declared) return sampleWith(lines, declared, top + 1);

  return delimiters
    .map((delimiter) => sampleWith(lines, delimiter, top))
    .map((dialect) => ({ dialect, score: scoreOf(dialect.sample, countHeadings) }))
    .reduce((best, next) => (next.score > best.score ? next : best)).dialect;
}

function sampleWith(lines: Lines, delimiter: string, firstLine: number): Dialect {
  const sample: CsvRecord[] = [];
  for (const record of readRecords(lines, delimiter, firstLine)) {
    if (sample.push(record) === sampleRows) break;
  }
  return { delimiter, firstLine, sample };
}

/**
 * Counting delimiters would be fooled by `1;1,000;1,000`. The right one yields a header or, failing
 * that, meaningful cells.
 */
function scoreOf(sample: CsvRecord[], countHeadings: CountHeadings): number {
  let [headings, score] = [0, 0];
  for (const { cells } of sample) {
    if (cells.length < 2) continue;
    headings = Math.max(headings, countHeadings(cells));
    score += Math.min(cells.filter(isNumeric).length, 3) + (cells.length >= 3 ? 1 : 0);
  }
  return score + (headings >= 2 ? headings * 4 * sampleRows : headings);
}
