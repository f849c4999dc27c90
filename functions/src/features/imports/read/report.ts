import { maxListedProblems } from '../../../csv/limits.js';
import { printable } from '../../../csv/messages.js';
import { Notes } from '../../../csv/notes.js';
import { sayFor, type Say, type Via } from './remedies.js';
import type { Aside, Problem, Understood } from './types.js';

export function formatProblem({ file, line, message }: Problem): string {
  return printable(`${file}${line === undefined ? '' : `:${line}`}: ${message}`);
}

/** Gathers what there is to say about one file. */
export class Report extends Notes {
  readonly problems: Problem[] = [];
  problemCount = 0;
  readonly asides: Aside[] = [];
  /** Words a way out for whoever will read it. */
  readonly say: Say;
  readonly understood: Understood = {
    encoding: 'unknown',
    delimiter: ',',
    headerLine: null,
    format: null,
    columns: [],
    headings: {},
    ignoredColumns: [],
    fileColumns: [],
    mappable: [],
    skipped: [],
    notes: [],
  };

  constructor(
    private readonly file: string,
    via?: Via,
  ) {
    super();
    this.say = sayFor(via);
  }

  /** Notes why a product is imported off sale. `reason` is a sentence, as a note is. */
  offSale(reason: string, line: number, name: string): void {
    this.note(reason, line);
    this.asides.push({ line, name, fate: 'off_sale', reason });
  }

  /** Skips a row that the operator may have expected to see. `reason` goes on from "skipped as". */
  leaveOut(reason: string, line: number, name: string): void {
    this.skip(reason, line);
    this.asides.push({ line, name, fate: 'left_out', reason });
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
