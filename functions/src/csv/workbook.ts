import { isMainThread } from 'node:worker_threads';
import type { CountHeadings } from './dialect.js';
import type { Grid } from './grid.js';
import { maxThreadMiB, sampleRows } from './limits.js';
import { Refusal, saveAsCsv, show } from './messages.js';
import { Thread } from './thread.js';
import type { Worksheet } from './workbook-sheets.js';

const maxNamedSheets = 5;

const thread = new Thread<Uint8Array, { read: Worksheet[] | string }>(
  new URL('workbook-worker.js', import.meta.url),
  { memoryMiB: maxThreadMiB(), waitMs: 30_000, workMs: 300_000, idleMs: 0 },
);

/** A workbook is a zip archive. */
export function isArchive(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === 'PK\x03\x04';
}

/** The visible sheet whose header is best known or, of several alike, the first. */
export async function gridOfWorkbook(
  bytes: Buffer,
  countHeadings: CountHeadings,
): Promise<Grid | Refusal> {
  const sheets = await readApart(bytes);
  if (typeof sheets === 'string') return new Refusal(sheets);
  const scores = sheets.map(({ records }) =>
    Math.max(...records.slice(0, sampleRows).map(({ cells }) => countHeadings(cells)), 1),
  );
  const sheet = sheets[scores.indexOf(Math.max(...scores))];
  if (!sheet) return new Refusal('The workbook has no visible sheet with rows. Add or show one.');

  const { records, hiddenLines } = sheet;
  const notes = hiddenLines.map((line) => ({
    text: 'warning: the row is hidden or filtered out in the workbook, and is read all the same.',
    line,
  }));
  const others = sheets.filter((other) => other !== sheet).map(({ name }) => show(name));
  if (others.length > 0) {
    const names = [...others.slice(0, maxNamedSheets), ...(others[maxNamedSheets] ? ['…'] : [])];
    notes.unshift({
      text: `warning: the sheet ${show(sheet.name)} is read, and not ${names.join(', ')}. To read another, hide or delete this one.`,
      line: records[0]?.line ?? 1,
    });
  }
  const sample = records.slice(0, sampleRows);
  return { encoding: 'xlsx', guessed: false, delimiter: '', sample, records, notes };
}

/**
 * A thread bounds the memory that a few far-flung cells can take, keeps the parser from stalling an
 * instance that serves buyers, and keeps its code out of a cold start. A preview is in one already,
 * whose limits would not cover another.
 */
async function readApart(bytes: Buffer): Promise<Worksheet[] | string> {
  if (!isMainThread) return (await import('./workbook-sheets.js')).readWorksheets(bytes);
  const outcome = await thread.run(bytes);
  if (outcome === 'busy') return 'Another file is being read. Try again in a moment.';
  if (typeof outcome === 'string') return `The workbook is too large to read. ${saveAsCsv}`;
  return outcome.read;
}
