import { printable } from '#functions/csv';
import { inWords } from '#functions/shop';
import type { Changes, Files, Plan, Sheet } from '#functions/imports';

const sampleRows = 3;
const maxListedLines = 10;
const maxShownText = 80;
const delimiterNames: Record<string, string> = { ',': 'commas', ';': 'semicolons', '\t': 'tabs' };

type Row = { line: number; password?: string };

function summarize(sheet: Sheet<Row> | undefined, changes: Changes<Row>, rows: Row[] = []): object {
  return {
    file: sheet?.file ?? null,
    rows: rows.length,
    understood: sheet?.understood ?? null,
    first_rows: rows.slice(0, sampleRows).map(shown),
    added: changes.added.length,
    updated: changes.updated.length,
    unchanged: changes.unchanged,
    amounts_ignored: changes.ignored.length,
  };
}

/** A row under the API's names, and without its password. */
function shown(row: Row): object {
  const fields = Object.entries(row).filter(
    ([name]) => !['password', 'isNew', 'isUncounted'].includes(name),
  );
  return Object.fromEntries(
    fields.map(([name, value]) => [name.replace(/[A-Z]/g, '_$&').toLowerCase(), value]),
  );
}

export function planAsJson(files: Files, plan: Plan): object {
  const { currency, items } = plan;
  return {
    currency: currency.after,
    currency_before: currency.before,
    currency_warning: currency.warning ?? null,
    users: {
      ...summarize(files.users, plan.users, files.users?.rows),
      erased: plan.users.erased.length,
      warning: plan.users.warning ?? null,
    },
    items: {
      ...summarize(files.items, items, items.rows),
      missing: items.missing.length,
      missing_ids: items.missing.slice(0, maxListedLines),
      taken_off_sale: items.sizeless.length + (plan.takesMissingOffSale ? items.missing.length : 0),
      stock_changes: items.stock?.changes ?? [],
      notes: items.notes,
    },
  };
}

/** What was understood of each file, and what would change. */
export function planAsText(files: Files, plan: Plan): string[] {
  const restock =
    'stock differs from the first import and is ignored; restock in the console, or pass --set-stock';
  const update = `with a new price, name${plan.items.stock ? ', stock' : ''} or details`;
  const credit = 'balance differs from the first import and is ignored; credit through the API';
  return [
    ...describeCurrency(plan),
    ...describeSheet(files.users, files.users?.rows),
    ...describeChanges('Users', plan.users, 'with a new password', credit),
    ...(plan.users.warning ? [`  warning: ${plan.users.warning}`] : []),
    ...describeSheet(files.items, plan.items.rows),
    ...describeChanges('Items', plan.items, update, restock),
    ...describeStock(plan),
    ...plan.items.notes.map((note) => `  ${note}`),
    ...describeMissing(plan),
  ];
}

function describeCurrency({ currency: { before, after, edit, warning } }: Plan): string[] {
  if (after === null) return [];
  const change = edit ? `, set by this import (it was ${before ?? 'none'})` : '';
  return [
    `Currency: ${after}${change}. An amount shown below as 2450 is ${inWords(2_450, after)}.`,
    ...(warning ? [`  ${warning}`] : []),
  ];
}

function describeSheet(sheet: Sheet<Row> | undefined, rows: Row[] = []): string[] {
  if (!sheet) return [];
  const { encoding, delimiter, headerLine, format, headings, ignoredColumns, notes } =
    sheet.understood;
  const header = headerLine === null ? 'no header' : `header on line ${headerLine}`;
  const form = [
    format && `format: ${format}`,
    encoding,
    delimiterNames[delimiter] ?? delimiter,
    header,
  ];
  const sources = Object.entries(headings).map(
    ([field, heading]) => `${field} from ${headerLine === null ? heading : `"${heading}"`}`,
  );
  const brief = (_name: string, value: unknown): unknown =>
    typeof value === 'string' && value.length > maxShownText
      ? `${value.slice(0, maxShownText)}…`
      : (value ?? undefined);
  return [
    `${sheet.file}: ${rows.length} rows (${form.filter(Boolean).join(', ')})`,
    `  columns: ${sources.join(', ')}`,
    ...(ignoredColumns.length > 0 ? [`  ignoring ${ignoredColumns.join(', ')}`] : []),
    ...notes.map((note) => `  ${note}`),
    ...rows.slice(0, sampleRows).map((row) => `  ${JSON.stringify(shown(row), brief)}`),
  ].map(printable);
}

function describeStock({ items: { stock } }: Plan): string[] {
  if (!stock) return [];
  const { changes } = stock;
  const listed = changes.slice(0, maxListedLines);
  return [
    ...listed.map(
      ({ line, id, from, to }) =>
        `  line ${line}: item ${id} has ${from} left, and will have ${to}`,
    ),
    ...(changes.length > listed.length
      ? [`  and ${changes.length - listed.length} more stocks change`]
      : []),
  ];
}

function describeMissing({ items: { missing }, takesMissingOffSale }: Plan): string[] {
  if (missing.length === 0) return [];
  const ids =
    missing.slice(0, maxListedLines).join(', ') + (missing.length > maxListedLines ? ', …' : '');
  const count = missing.length === 1 ? '1 item on sale is' : `${missing.length} items on sale are`;
  const fate = takesMissingOffSale
    ? 'Such items are taken off sale.'
    : 'Such items still sell; to take them off sale, import with --missing off-sale.';
  return [`  ${count} not in the file (id ${ids}). ${fate}`];
}

function describeChanges(
  what: string,
  changes: Changes<Row>,
  update: string,
  ignore: string,
): string[] {
  const { added, updated, unchanged, ignored, erased } = changes;
  if (added.length + updated.length + unchanged + erased.length === 0) return [];
  const linesOf = (rows: Row[]): string => {
    const lines = rows.slice(0, maxListedLines).map((row) => row.line);
    return `  line ${lines.join(', ')}${rows.length > lines.length ? ', …' : ''}`;
  };
  const inFile = updated.filter((row) => row.line > 0);
  return [
    `${what}: ${added.length} new, ${updated.length} ${update}, ${unchanged} unchanged`,
    ...(inFile.length > 0 ? [`${linesOf(inFile)}: ${update}`] : []),
    ...(ignored.length > 0 ? [`${linesOf(ignored)}: the ${ignore}`] : []),
    ...(erased.length > 0
      ? [
          `${linesOf(erased)}: the buyer has been erased, so the row is skipped; delete it from the file`,
        ]
      : []),
  ];
}
