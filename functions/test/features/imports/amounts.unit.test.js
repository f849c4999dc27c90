import { expect } from 'chai';
import fc from 'fast-check';
import { expectRefusal, fieldsOf, fixture, items, notesOf, users } from './files.js';

const priced = (price, options) => items(`id;price;stock\n1;${price};5\n`, options);
const pricesOf = (sheet) => fieldsOf(sheet, 'price').flat();

describe('amounts in a currency', () => {
  const good = {
    USD: {
      '24.50': 2450,
      'USD 5': 500,
      '$.5': 50,
      'US$1,234': 123_400,
      '18.0000': 1800,
      1.15: 115,
    },
    EUR: { '19,99 €': 1999, '1.234,50': 123_450, '€ 5,-': 500 },
    JPY: { '¥1200': 1200, '￥１，２００': 1200, '1,200円': 1200 },
    KWD: { 1.234: 1234, 'KD 1,234.5': 1_234_500 },
    PLN: { '1 234,50 zł': 123_450 },
    INR: { 'Rs.5': 500 },
  };
  for (const [currency, spellings] of Object.entries(good)) {
    for (const [text, amount] of Object.entries(spellings)) {
      it(`reads ${text} as ${amount} in ${currency}`, async () => {
        expect(pricesOf(await priced(text, { currency }))).to.deep.equal([amount]);
      });
    }
  }

  const refusals = [
    ['USD', '24.5051', 'more decimals than USD'],
    ['USD', '0.999', 'more decimals than USD'],
    ['JPY', '¥12.5', 'more decimals than JPY'],
    ['USD', '5 €', 'another currency'],
    ['USD', 'CA$5', 'another currency'],
    ['EUR', 'USD 5', 'another currency'],
    ['USD', '5k', 'not an amount of USD'],
    ['USD', '5²', 'not an amount of USD'],
    ['USD', '5-7', 'not a number'],
    ['USD', '-$5', 'negative'],
    ['USD', '($5.00)', 'negative'],
    ['USD', '1.25E+01', 'scientific'],
    ['USD', '10000000000.01', 'limit of 10,000,000,000 USD'],
    ['USD', '9'.repeat(30), 'over the limit'],
    ['EUR', '1.234', 'ambiguous', '--thousands .'],
    ['KWD', '1,234', 'ambiguous', '--thousands ,', '--thousands .'],
  ];
  for (const [currency, text, ...phrases] of refusals) {
    it(`refuses ${text} in ${currency}`, async () => {
      expectRefusal(await priced(text, { currency }), 2, ...phrases);
    });
  }

  it('lets --thousands settle 1,234 dinars either way', async () => {
    for (const [thousands, amount] of Object.entries({ ',': 1_234_000, '.': 1_234 })) {
      expect(pricesOf(await priced('1,234', { currency: 'KWD', thousands }))).to.deep.equal([
        amount,
      ]);
    }
  });

  it('refuses the English reading of a number in a file that has decimal commas', async () => {
    expectRefusal(await items('1;1.234;5\n2;0,500;5\n', { currency: 'KWD' }), 1, '--thousands');
    expectRefusal(await items('1;1,234 €;5\n2;9,50 €;5\n', { currency: 'EUR' }), 1, '--thousands');
  });

  it('reads a file of decimal commas and euro signs', async () => {
    const sheet = await items(fixture('decimal-commas.csv'), { currency: 'EUR' });
    expect(pricesOf(sheet)).to.deep.equal([1_999, 123_450, 500]);
  });

  it('reads balances in the currency, and stock as it is', async () => {
    const options = { currency: 'USD' };
    expect(fieldsOf(await users('1,ann,p,$12.50', options), 'balance')).to.deep.equal([[1_250]]);
    expect(fieldsOf(await priced('1', options), 'id', 'stock')).to.deep.equal([[1, 5]]);
  });

  it("heeds the unit in a column's heading", async () => {
    const under = (heading, currency) => items(`id,${heading},stock\n1,2450,5`, { currency });
    const inCents = await under('Price (cents)', 'USD');
    expect(pricesOf(inCents)).to.deep.equal([2_450]);
    expect(notesOf(inCents)).to.include('in cents');
    expect(pricesOf(await under('Price ($)', 'USD'))).to.deep.equal([245_000]);
    expectRefusal(await under('Price (EUR)', 'USD'), 1, 'not USD');
    expectRefusal(await under('Price (cents)', 'JPY'), 1, 'not JPY');
  });

  it('reads back any amount as a locale spells it, or asks for --thousands', async () => {
    const currencies = fc.constantFrom(
      ['JPY', 0],
      ['KRW', 0],
      ['USD', 2],
      ['EUR', 2],
      ['INR', 2],
      ['KWD', 3],
      ['TND', 3],
    );
    const locales = fc.constantFrom(
      'en-US',
      'en-IN',
      'de-DE',
      'de-CH',
      'fr-FR',
      'es-ES',
      'pt-BR',
      'ja-JP',
      'zh-CN',
    );
    const styles = fc.constantFrom(
      {},
      { currencyDisplay: 'code' },
      { style: 'decimal' },
      { useGrouping: false },
    );
    const amounts = fc
      .integer({ min: 1, max: 12 })
      .chain((digits) => fc.bigInt(0n, 10n ** BigInt(digits)));
    await fc.assert(
      fc.asyncProperty(
        currencies,
        locales,
        styles,
        amounts,
        async ([currency, decimals], locale, style, amount) => {
          const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
          const format = new Intl.NumberFormat(locale, {
            style: 'currency',
            currency,
            ...digits,
            ...style,
          });
          const text = format.format(`${amount}e-${decimals}`);
          const thousands = (1.5).toLocaleString(locale).includes(',') ? '.' : ',';
          expect(pricesOf(await priced(text, { currency, thousands })), text).to.deep.equal([
            Number(amount),
          ]);

          const untold = await priced(text, { currency });
          if (untold.problemCount === 0)
            expect(pricesOf(untold), text).to.deep.equal([Number(amount)]);
          else {
            expect(text).to.match(/^\D*\d{1,3}[.,]\d{3}\D*$/);
            expectRefusal(untold, 2, 'ambiguous', '--thousands');
          }
        },
      ),
      { numRuns: 600 },
    );
  });
});
