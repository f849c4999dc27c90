import { UserError } from '../../../engine/user-error.js';
import { formatProblem } from '../read/report.js';
import type { Problem } from '../read/types.js';

const maxListedProblems = 100;

export class ImportRefused extends UserError {
  constructor(
    readonly problems: readonly Problem[],
    readonly count: number = problems.length,
  ) {
    const listed = problems.slice(0, maxListedProblems);
    const more = count > listed.length ? [`…and ${count - listed.length} more.`] : [];
    const summary = `${count} ${count === 1 ? 'problem' : 'problems'}. Nothing was written.`;
    super([...listed.map(formatProblem), ...more, summary].join('\n'));
  }
}
