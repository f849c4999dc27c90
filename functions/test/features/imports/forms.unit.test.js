import { expect } from 'chai';
import iconv from 'iconv-lite';
import { items, users, values } from './files.js';

const header = ['id', 'username', 'password', 'balance'];
const rows = [
  [0, 'root', 'root', 0],
  [1, 'José', '007', 1000],
  [5, 'Müller', 'p w', 12],
];
const table = [header, ...rows];
const write = (lines, delimiter = ',', end = '\n') =>
  lines.map((cells) => cells.join(delimiter) + end).join('');
const mapCells = (change) => table.map((cells) => cells.map(change));
const clean = write(table);
const bare = write(rows);

describe('CSV as people save it', () => {
  const forms = {
    'a header': clean,
    'no header': bare,
    'columns in another order': write(table.map((cells) => cells.toReversed())),
    'headings in any case': `ID,UserName,PASSWORD,Balance\n${bare}`,
    'other common headings': `user_id,Login,pwd,Balance (cents)\n${bare}`,
    'Chinese headings': `编号,用户名,密码,余额\n${bare}`,
    'extra columns': write(table.map((cells) => ['name', ...cells, 'email'])),
    'extra columns and no header': write(rows.map((cells) => [...cells, 'note'])),
    'an empty first column and no header': write(rows.map((cells) => ['', ...cells])),
    'a title above the header': `Buyers, spring sale,,\nExported,2024\n\n${clean}`,
    'a title and no header': `Buyers, spring sale\n${bare}`,
    'a title with quotes': `"Big" sale\n${clean}`,
    'a sep= line': `sep=;\n${write(table, ';')}`,
    'blank rows': `\n \n${clean.replaceAll('\n', '\n,,,\n\n')}`,
    'a repeated header': write([header, rows[0], header, rows[1], rows[2]]),
    'a space after each comma': write(table, ', '),
    'spaces around every cell': write(mapCells((cell) => `  ${cell} `)),
    'spaces outside quotes': write(mapCells((cell) => ` "${cell}" `)),
    'spaces inside the quotes of every cell': write(mapCells((cell) => `" ${cell} "`)),
    'columns lined up with spaces': write(mapCells((cell) => `${cell}`.padEnd(10))),
    semicolons: write(rows, ';'),
    tabs: write(rows, '\t'),
    'a delimiter after each row': write(rows, ',', ',\n'),
    'CRLF line ends': write(table, ',', '\r\n'),
    'CR line ends': write(table, ',', '\r'),
    'mixed line ends': clean.replace('\n', '\r\n').replace('0\n', '0\r'),
    'no last line end': clean.trimEnd(),
    'a closing Ctrl-Z': `${clean}\x1a`,
    'quoted cells': write(mapCells((cell) => `"${cell}"`)),
    'decomposed accents': clean.normalize('NFD'),
    'a UTF-8 byte-order mark': `\ufeff${bare}`,
    'UTF-16LE': iconv.encode(clean, 'utf-16le', { addBOM: true }),
    'UTF-16BE': iconv.encode(clean, 'utf-16be', { addBOM: true }),
    'UTF-16LE and no mark': iconv.encode(clean, 'utf-16le'),
    'UTF-16BE and no mark': iconv.encode(clean, 'utf-16be'),
    'Windows-1252': iconv.encode(clean, 'windows-1252'),
  };
  for (const [form, content] of Object.entries(forms)) {
    it(`reads the same users from a file with ${form}`, async () => {
      expect(values(await users(content))).to.deep.equal(rows);
    });
  }

  it('says how it understood a file', async () => {
    const sheet = await items('Spring\nQty;Colour;Item ID;Price\n5;red;1;10\n');
    expect(sheet.rows).to.deep.equal([{ line: 3, id: 1, price: 10, stock: 5 }]);
    expect(sheet.understood).to.deep.include({
      encoding: 'UTF-8',
      delimiter: ';',
      headerLine: 2,
      columns: ['stock', 'id', 'price'],
      format: null,
      headings: { stock: 'Qty', id: 'Item ID', price: 'Price' },
      ignoredColumns: ['Colour'],
      skipped: [{ reason: 'a title', count: 1, lines: [1] }],
      notes: ['Line 1: skipped as a title.'],
    });
  });

  it('gives an item a name only if it has one', async () => {
    const sheet = await items('1,5,100,27" screen\n2,10,5,\n3,10,5\n4,1,1,"Mug,\r\nblue"\n5,1,1');
    expect(values(sheet).map((row) => row[3])).to.deep.equal([
      '27" screen',
      undefined,
      undefined,
      'Mug, blue',
      undefined,
    ]);
    expect(sheet.rows.map((row) => row.line)).to.deep.equal([1, 2, 3, 4, 6]);
  });
});
