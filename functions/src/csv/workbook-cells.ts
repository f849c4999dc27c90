import type { Cell, CellValue } from 'hucre';
import type { CellType } from './records.js';

/** A spreadsheet keeps this many digits, and what lies beyond them is noise. */
const digitsKept = 15;

/** A cell as text. A formula gives the result that was saved with it. */
export function readCell(value: CellValue, cell?: Cell): [text: string, type?: CellType] {
  if (cell?.type === 'error') return [String(value), 'error'];
  if (value === null) return cell?.formula === undefined ? [''] : ['#N/A', 'error'];
  if (typeof value === 'string') return [value];
  if (typeof value === 'boolean') return [value ? 'TRUE' : 'FALSE'];
  if (typeof value === 'number') return [numberAsText(value, cell?.style?.numFmt ?? ''), 'number'];
  const time = new Date(Math.round(value.getTime() / 1_000) * 1_000);
  if (Number.isNaN(time.getTime())) return ['#NUM!', 'error'];
  return [
    time
      .toISOString()
      .replace(/(T00:00:00)?\.000Z$/, '')
      .replace('T', ' '),
    'date',
  ];
}

function numberAsText(value: number, format: string): string {
  // Its last digits are lost, and the readers refuse this spelling where that matters.
  if (Math.abs(value) >= 10 ** digitsKept) return value.toExponential().toUpperCase();
  const pattern = format.replace(/\\(.)/g, '$1');
  if (/^[#0.,]+ ?%$/.test(pattern)) return `${plain(value * 100)}%`;
  const digits = plain(value);
  // Under a format such as 00000 or 000-000, the zeros of a code are shown but not stored.
  const places = /^0[-0 ]*0$/.test(pattern) ? pattern.replace(/[- ]/g, '').length : 0;
  if (!/^\d+$/.test(digits) || digits.length > places) return digits;
  const padded = [...digits.padStart(places, '0')];
  return pattern.replace(/0/g, () => padded.shift() ?? '');
}

const spelling = new Intl.NumberFormat('en-US', { useGrouping: false, maximumFractionDigits: 10 });

function plain(value: number): string {
  if (Number.isInteger(value)) return String(value);
  return spelling.format(Number(value.toPrecision(digitsKept))).replace(/^-0$/, '0');
}
