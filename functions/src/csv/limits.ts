import { instanceMemoryMiB } from '../config.js';

export const maxFileMiB = 256;
export const maxFileBytes = maxFileMiB * 1024 * 1024;
export const maxLines = 5_000_000;
export const maxLineLength = 2_000_000;
/** A quoted cell still open after this many lines is taken for a quote that was never closed. */
export const maxLinesInRow = 50_000;
export const maxHeadingLength = 200;
/** The delimiter and the header are told from this many rows at the top. */
export const sampleRows = 200;
export const maxListedProblems = 50;
/** A workbook's parts, unpacked. Reading one takes many times the memory of the same rows in CSV. */
export const maxWorkbookMiB = 64;
export const maxWorkbookCells = 2_000_000;

/** For the one thread that is reading a file. A small instance must refuse a file, and not die of it. */
export function maxThreadMiB(instanceMiB: number = instanceMemoryMiB()): number {
  const spareMiB = 384;
  return Math.min(448, Math.max(64, instanceMiB - spareMiB));
}
