import { expect } from 'chai';
import { expectRefusal, items, users, values } from './files.js';

const priced = (price, options) => items(`id;price;stock\n1;${price};5\n`, options);

describe('numbers in CSV', () => {
  const spellings = [
    [1000, ['1,000', '1 000', '1\xa0000', '1\u202f000', "1'000", '1,000.00', '1.000,00']],
    [12, ['12.00', '12,00', '12.0', '012', '+12', '１２', '1.2E+01', '1.200E+01']],
    [1_000_000, ['1.000.000', '1,000,000', '10,00,000', '1000000.000']],
  ];
  for (const [value, texts] of spellings) {
    for (const text of texts) {
      it(`reads ${text} as ${value}`, async () => {
        expect(values(await priced(text))).to.deep.equal([[1, value, 5]]);
      });
    }
  }

  const refusals = [
    ['12.50', '"12.50" is not a whole number', '--currency', 'cents'],
    ['12,5', 'not a whole number'],
    ['1.25E+01', 'not a whole number'],
    ['1.000', 'ambiguous', '--thousands .', '--thousands ,'],
    ['1E+11', 'scientific notation', 'Format the column'],
    ['-1', 'negative'],
    ['', 'empty'],
    ['$5', 'not a number', 'currency'],
    ['0x10', 'not a number'],
    ['1 00', 'not a number'],
    ['1000000000001', 'over the limit of 1,000,000,000,000'],
  ];
  for (const [text, ...phrases] of refusals) {
    it(`refuses a price of "${text}"`, async () => {
      expectRefusal(await priced(text), 2, 'The price', ...phrases);
    });
  }

  it('lets --thousands settle 1.000 either way', async () => {
    expect(values(await priced('1.000', { thousands: '.' }))).to.deep.equal([[1, 1000, 5]]);
    expect(values(await priced('1.000', { thousands: ',' }))).to.deep.equal([[1, 1, 5]]);
  });

  it('refuses a --thousands that is no such mark', async () => {
    expectRefusal(await priced('1', { thousands: 'x' }), undefined, '"x" is not a thousands mark');
  });

  it('refuses 1,000 in a file that has decimal commas', async () => {
    expectRefusal(await items('1;1,000;5\n2;12,00;5\n'), 1, 'line 2', '--thousands');
  });

  it('is not fooled by grouped numbers into taking commas for the delimiter', async () => {
    expect(values(await items('1;1,000;2,000\n'))).to.deep.equal([[1, 1000, 2000]]);
  });

  it('reads a quoted 1,000 in a comma file', async () => {
    expect(values(await items('1,"1,000",5\n'))).to.deep.equal([[1, 1000, 5]]);
  });

  const splits = {
    'under a header': [users, 'id,username,password,balance\n1,a,p,1,000\n', 2],
    'in every row': [users, '1,a,p,1,000\n', 1],
    'into the place of a name': [items, '1,5,5\n2,1,200,5\n3,5,5\n', 2],
    'into an unused name column': [items, 'id,price,stock,name\n1,5,5\n2,1,200,5\n', 3],
    'into the name column of every row': [items, 'id,price,stock,name\n2,1,000,5\n', 2],
    'ahead of a name': [items, '1,1,200,5,Mug\n', 1],
    'in every row of items': [items, '1,1,200,5\n2,2,500,5\n', 1],
  };
  for (const [where, [read, content, line]] of Object.entries(splits)) {
    it(`refuses a number split by an unquoted comma ${where}`, async () => {
      expectRefusal(await read(content), line, 'split a number such as 1,000', 'quote');
    });
  }

  it('does not take full rows under a header for split numbers', async () => {
    const sheet = await items('id,price,stock,weight\n1,5,100,250\n');
    expect(values(sheet)).to.deep.equal([[1, 5, 100]]);
  });
});
