import { maxListedProblems } from '../../../csv/limits.js';
import { printable } from '../../../csv/messages.js';
import { Notes } from '../../../csv/notes.js';
import type { Problem, Understood } from './types.js';

export function formatProblem({ file, line, message }: Problem): string {
  return printable(`${file}${line === undefined ? '' : `:${line}`}: ${message}`);
}

/** Gathers what there is to say about one file, in bounded memory. */
export class Report extends Notes {
  readonly problems: Problem[] = [];
  problemCount = 0;
  readonly understood: Understood = {
    encoding: 'unknown',
    delimiter: ',',
    headerLine: null,
    format: null,
    columns: [],
    headings: {},
    ignoredColumns: [],
    skipped: [],
    notes: [],
  };

  constructor(private readonly file: string) {
    super();
  }

  refuse(message: string, line?: number): void {
    this.problemCount += 1;
    // Some checks end after the last row, so a late problem may belong near the top.
    const place = this.problems.findLastIndex((other) => (other.line ?? 0) <= (line ?? 0)) + 1;
    if (place === maxListedProblems) return;
    this.problems.splice(place, 0, { file: this.file, ...(line ? { line } : {}), message });
    this.problems.splice(maxListedProblems);
  }
}
