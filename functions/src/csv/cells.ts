import { maxHeadingLength } from './limits.js';

/** `User_ID`, `user id` and `# userId` are one heading, and so are `Price (cents)` and `price`. */
export function headingKey(cell: string): string {
  const heading = cell.trim();
  if (heading.length > maxHeadingLength) return '';
  return heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\([^()]*\)|[^\p{L}\p{N}]/gu, '');
}

/** Whether a cell is meant as a number, right or wrong. */
export function isNumeric(cell: string): boolean {
  return /^[-+−]?[.,]?[\d０-９][\d０-９.,'’\s]*(e[-+]?\d+)?$/i.test(cell.trim());
}
