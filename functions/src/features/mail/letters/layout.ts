import { oneEach } from '../../../engine/index.js';
import { escape } from '../../../http/html.js';
import type { Look } from '../../look/model.js';
import { paletteOf } from '../../look/rules/palette.js';
import { faces } from '../../look/rules/style.js';
import type { Letter } from './letters.js';
import { wordsIn } from './words.js';

function linksOf({ language }: Letter, look: Look): Letter['link'][] {
  const { terms, returns, contact } = wordsIn[language];
  const urls = { [terms]: look.termsUrl, [returns]: look.returnsUrl, [contact]: look.contactUrl };
  return Object.entries(urls).flatMap(([label, url]) => (url ? { label, url } : []));
}

export function asText(letter: Letter, title: string, look: Look): string {
  const { heading, paragraphs, rows, link } = letter;
  const table = rows?.map(([what, amount]) => `${what}: ${amount}`).join('\n');
  const foot = linksOf(letter, look)
    .map(({ label, url }) => `${label}: ${url.replace(/^mailto:([^?]*).*/i, '$1')}`)
    .join('\n');
  const parts = [title, heading, ...paragraphs, table, `${link.label}:\n${link.url}`, foot];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

// Mail programs drop style sheets, so each element carries its own.
const styles = {
  page: 'max-width:520px;margin:0 auto;padding:24px 16px;font:16px/1.5 system-ui,sans-serif;overflow-wrap:anywhere',
  cell: 'padding:8px 0;border-top:1px solid #d1d5db',
  foot: 'margin-top:32px;padding-top:16px;border-top:1px solid #d1d5db;font-size:14px',
};

/** A letter is on white, whatever the shop's background. */
const stylesOf = oneEach(({ colour, typeface }: Look) => {
  const palette = paletteOf({ colour: colour ?? '#1d4ed8', background: '#ffffff' }, 'light');
  const face = faces[typeface ?? 'serif'];
  const font = `font-family:${face['--display']};font-weight:${face['--display-weight']}`;
  return {
    name: `${font};font-size:22px;margin:0;padding-bottom:12px;border-bottom:3px solid ${palette.fill}`,
    heading: `${font};font-size:26px;line-height:1.25;margin:24px 0 16px`,
    button: `display:inline-block;padding:12px 24px;border-radius:24px;font-weight:600;text-decoration:none;background:${palette.fill};color:${palette['on-fill']}`,
    link: `color:${palette.accent}`,
  };
});

function asTable(rows: NonNullable<Letter['rows']>): string {
  const lines = rows.map(
    ([what, amount], n) => `<tr style="font-weight:${n === rows.length - 1 ? 600 : 400}">
<td style="${styles.cell}">${escape(what)}</td>
<td style="${styles.cell};text-align:right;white-space:nowrap">${escape(amount)}</td></tr>`,
  );
  return `<table style="width:100%;border-collapse:collapse">${lines.join('\n')}</table>`;
}

function asLink({ label, url }: Letter['link'], style: string): string {
  return `<a href="${escape(url)}" style="${style}">${escape(label)}</a>`;
}

/** It loads no picture, and so tells nobody when it is read. */
export function asHtml(letter: Letter, title: string, look: Look): string {
  const { language, heading, paragraphs, rows, link } = letter;
  const own = stylesOf(look);
  const links = linksOf(letter, look).map((one) => asLink(one, own.link));
  return `<!doctype html>
<html lang="${language}"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escape(heading)}</title></head>
<body><div style="${styles.page}">
<p style="${own.name}">${escape(title)}</p>
<h1 style="${own.heading}">${escape(heading)}</h1>
${paragraphs.map((text) => `<p>${escape(text)}</p>`).join('\n')}
${rows ? asTable(rows) : ''}
<p>${asLink(link, own.button)}</p>
${links.length > 0 ? `<p style="${styles.foot}">${links.join(' · ')}</p>` : ''}
</div></body></html>
`;
}
