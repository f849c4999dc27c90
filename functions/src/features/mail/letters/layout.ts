import { escape } from '../../../http/html.js';
import type { Look } from '../../look/model.js';
import { paletteOf } from '../../look/rules/palette.js';
import type { Letter } from './letters.js';

export function asText({ heading, paragraphs, rows, link }: Letter, title: string): string {
  const table = rows?.map(([what, amount]) => `${what}: ${amount}`).join('\n');
  const parts = [title, heading, ...paragraphs, table, `${link.label}:\n${link.url}`];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

// Mail programs drop style sheets, so each element carries its own.
const styles = {
  page: 'max-width:520px;margin:0 auto;padding:24px 16px;font:16px/1.5 system-ui,sans-serif;overflow-wrap:anywhere',
  cell: 'padding:8px 0;border-top:1px solid #d1d5db',
  button:
    'display:inline-block;padding:12px 20px;border-radius:8px;font-weight:600;text-decoration:none',
};

function asTable(rows: NonNullable<Letter['rows']>): string {
  const lines = rows.map(
    ([what, amount], n) => `<tr style="font-weight:${n === rows.length - 1 ? 600 : 400}">
<td style="${styles.cell}">${escape(what)}</td>
<td style="${styles.cell};text-align:right;white-space:nowrap">${escape(amount)}</td></tr>`,
  );
  return `<table style="width:100%;border-collapse:collapse">${lines.join('\n')}</table>`;
}

/** A letter is on white, whatever the shop's background. */
function buttonIn(colour: Look['colour']): string {
  const palette = paletteOf({ colour: colour ?? '#1d4ed8', background: '#ffffff' }, 'light');
  return `${styles.button};background:${palette.fill};color:${palette['on-fill']}`;
}

/** It loads no picture, and so tells nobody when it is read. */
export function asHtml(
  { language, heading, paragraphs, rows, link }: Letter,
  title: string,
  colour: Look['colour'] = null,
): string {
  return `<!doctype html>
<html lang="${language}"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(heading)}</title></head>
<body><div style="${styles.page}">
<p style="font-weight:600">${escape(title)}</p>
<h1 style="font-size:22px">${escape(heading)}</h1>
${paragraphs.map((text) => `<p>${escape(text)}</p>`).join('\n')}
${rows ? asTable(rows) : ''}
<p><a href="${escape(link.url)}" style="${buttonIn(colour)}">${escape(link.label)}</a></p>
</div></body></html>
`;
}
