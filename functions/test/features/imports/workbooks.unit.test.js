import { expect } from 'chai';
import { parse } from 'csv-parse/sync';
import { strToU8, zipSync } from 'fflate';
import { maxWorkbookMiB } from '../../../lib/csv/limits.js';
import { readWorksheets } from '../../../lib/csv/workbook-sheets.js';
import { readTrackingFile } from '../../../lib/features/parcels/tracking/read.js';
import { expectRefusal, fixture, items, notesOf, users } from './files.js';

const formats = ['General', '00000', 'yyyy-mm-dd', '0%', '000\\-000'];
const styled = (format, value) => ({ xml: ` s="${formats.indexOf(format)}"><v>${value}</v>` });
const raw = (xml) => ({ xml });
const archive = (parts) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));

function cellXml(value) {
  if (value.xml) return `<c${value.xml}</c>`;
  if (typeof value === 'number') return `<c><v>${value}</v></c>`;
  if (typeof value === 'boolean') return `<c t="b"><v>${Number(value)}</v></c>`;
  const text = value.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return `<c t="inlineStr"><is><t xml:space="preserve">${text}</t></is></c>`;
}

/** Written by hand, so that a cell can hold what no writer would put there. */
function partsOf(...sheets) {
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const link = (id, kind, target) =>
    `<Relationship Id="${id}" Type="${type}/${kind}" Target="${target}"/>`;
  const each = (list, write) => list.map(write).join('');
  const parts = {
    '[Content_Types].xml': '<Types/>',
    '_rels/.rels': `<Relationships>${link('w', 'officeDocument', 'xl/workbook.xml')}</Relationships>`,
    'xl/workbook.xml': `<workbook xmlns:r="${type}"><sheets>${each(sheets, ({ state = 'visible' }, n) => `<sheet name="Tab ${n}" sheetId="${n + 1}" state="${state}" r:id="s${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${link('y', 'styles', 'styles.xml')}${each(sheets, (_, n) => link(`s${n}`, 'worksheet', `s${n}.xml`))}</Relationships>`,
    'xl/styles.xml': `<styleSheet><numFmts>${each(formats, (code, n) => `<numFmt numFmtId="${164 + n}" formatCode="${code}"/>`)}</numFmts><cellXfs>${each(formats, (_, n) => `<xf numFmtId="${164 + n}" applyNumberFormat="1"/>`)}</cellXfs></styleSheet>`,
  };
  sheets.forEach(({ rows, hidden, after = '' }, n) => {
    const row = (cells, at) =>
      `<row r="${at + 1}" hidden="${Number(hidden === at + 1)}">${each(cells, cellXml)}</row>`;
    parts[`xl/s${n}.xml`] =
      `<worksheet><sheetData>${each(rows, row)}</sheetData>${after}</worksheet>`;
  });
  return parts;
}

const workbook = (...sheets) => archive(partsOf(...sheets));

describe('a workbook', function () {
  this.timeout(60_000);

  it('gives each cell as the spreadsheet means it', async () => {
    const cases = [
      [0.1 + 0.2, '0.3'],
      [19.989999999999998, '19.99'],
      [5.551115123125783e-17, '0'],
      [4006381333931, '4006381333931'],
      [raw('><v>9.4001111222233334E+21</v>'), '9.400111122223333E+21'],
      [styled('00000', 417), '00417'],
      [styled('000\\-000', 1234), '001-234'],
      [styled('0%', 0.07), '7%'],
      [styled('yyyy-mm-dd', 36922), '2001-01-31'],
      [styled('yyyy-mm-dd', 36922.999988426), '2001-01-31 23:59:59'],
      [false, 'FALSE'],
      [' 007 & <b>', ' 007 & <b>'],
      [raw('><f>A1*2</f><v>0.60000000000000009</v>'), '0.6'],
      [raw(' t="str"><f>""</f><v></v>'), ''],
      ['end', 'end'],
    ];
    const [{ records }] = await readWorksheets(workbook({ rows: [cases.map(([cell]) => cell)] }));
    expect(records[0].cells).to.deep.equal(cases.map(([, text]) => text));
  });

  it('is read as its CSV is, below a title, from the visible sheet that has the header', async () => {
    const file = fixture('woocommerce.csv');
    const rows = parse(file).map((cells) =>
      cells.map((cell) => (/^[1-9]\d*$/.test(cell) ? Number(cell) : cell)),
    );
    const book = workbook(
      { rows: [['How to fill this in']] },
      { rows: rows.slice(0, 4), state: 'hidden' },
      { rows: [[], ['Autumn'], ...rows], hidden: 5 },
    );
    const [sheet, text] = await Promise.all(
      [book, file].map((it) => items(it, { currency: 'USD' })),
    );
    expect(sheet.problems).to.deep.equal([]);
    expect(sheet.rows).to.deep.equal(text.rows.map((row) => ({ ...row, line: row.line + 2 })));
    expect(notesOf(sheet)).to.include('"Tab 2" is read, and not "Tab 0".');
    expect(notesOf(sheet)).to.include('Line 5: warning: the row is hidden');
  });

  it('has one reading of a number, and names each cell that cannot be trusted', async () => {
    const rows = [
      ['sku', 'price', 'stock', 'variant', 'note'],
      ['A', 1.234, '1.000', styled('yyyy-mm-dd', 36922), raw(' t="e"><v>#REF!</v>')],
      ['B', 1, 1, raw(' t="e"><f>1/0</f><v>#DIV/0!</v>')],
      ['C', 1, 1, raw('><f>A1</f>')],
      ['D', 1, 1, 'S'],
      ['E', 1, 1],
      [12345678901234567000, 1, 1],
    ];
    const after = '<mergeCells><mergeCell ref="D5:D6"/></mergeCells>';
    const sheet = await items(workbook({ rows, after }), { currency: 'KWD', thousands: '.' });
    expect(sheet.rows[0]).to.include({ price: 1_234, stock: 1_000 });
    expect(notesOf(sheet)).to.include('Line 2: warning: the variant is a date');
    expect(sheet.problems.map(({ line, message }) => `${line} ${message}`).join('\n')).to.match(
      /^3 .*formula.*\n4 .*formula.*\n6 .*merged.*\n7 .*scientific.*$/,
    );
  });

  it('may hold users, whose passwords keep their spaces, or tracking numbers', async () => {
    const people = [1, 2, 3].map((id) => [id, `u${id}`, ' pw', 5]);
    const sheet = await users(
      workbook({ rows: [...people, [4, 'd', styled('yyyy-mm-dd', 9), 5]] }),
    );
    expectRefusal(sheet, 4, 'turned into a date');
    expect(sheet.rows.map(({ password }) => password)).to.deep.equal([' pw', ' pw', ' pw']);

    const labels = [
      ['Order', 'Tracking number'],
      ['7KQ2M9XD', 123456789012],
      ['8KQ2M9XD', raw('><v>9.4001111222233334E+21</v>')],
      ['9KQ2M9XD', raw(' t="e"><v>#N/A</v>')],
    ];
    const { rows, problems } = await readTrackingFile(Buffer.from(workbook({ rows: labels })));
    expect(rows[0].tracking).to.deep.equal({ reference: '123456789012' });
    expect(problems.map(({ line }) => line)).to.deep.equal([3, 4]);
  });

  it('is told from other archives, each with its way out', async () => {
    const whole = workbook({ rows: [[1, 2, 3]] });
    for (const [bytes, message] of [
      [archive({ mimetype: '', 'content.xml': '' }), /\.ods.*\.xlsx/],
      [archive({ 'Index/Document.iwa': '' }), /Numbers.*\.xlsx/],
      [archive({ 'products.csv': '' }), /Unpack it/],
      [whole.slice(0, -40), /damaged/],
    ]) {
      expect(await readWorksheets(bytes)).to.match(message);
    }
  });

  it('is refused if it would swell past the limits, whatever size it declares', async () => {
    const parts = partsOf({ rows: [[1, 2, 3]], after: ' '.repeat(100_000) });
    const declaring = (size, level) => {
      const files = Object.entries(parts).map(([name, text]) => [name, strToU8(text)]);
      const bytes = Buffer.from(zipSync(Object.fromEntries(files), { level }));
      bytes.writeUInt32LE(size, bytes.lastIndexOf('PK\x01\x02') + 24);
      return readWorksheets(bytes);
    };
    expect(await declaring(maxWorkbookMiB * 2 ** 20, 0)).to.include('over the limit');
    expect(await declaring(0, 0)).to.include('over the limit');
    expect(await declaring(100, 6)).to.include('damaged');

    const far = Array.from({ length: 130 }, (_, n) => [raw(` r="XFD${n + 1}"><v>1</v>`)]);
    expect(await readWorksheets(workbook({ rows: far }))).to.include('2,000,000 cells');
  });
});
