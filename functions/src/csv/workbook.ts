import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { CountHeadings } from './dialect.js';
import type { Grid } from './grid.js';
import { maxWorkbookHeapMiB, sampleRows } from './limits.js';
import { Refusal, saveAsCsv, show } from './messages.js';
import type { Worksheet } from './workbook-sheets.js';

const maxNamedSheets = 5;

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
 * A thread of its own bounds the memory that a few far-flung cells can take, keeps the parser from
 * stalling an instance that serves buyers, and keeps its code out of a cold start.
 */
async function readApart(bytes: Buffer): Promise<Worksheet[] | string> {
  const worker = new Worker(new URL('workbook-worker.js', import.meta.url), {
    workerData: bytes,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: maxWorkbookHeapMiB },
  });
  try {
    const [result] = (await once(worker, 'message')) as [Worksheet[] | string];
    return result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    return `The workbook is too large to read. ${saveAsCsv}`;
  } finally {
    await worker.terminate();
  }
}
