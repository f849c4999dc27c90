import { expect } from 'chai';
import { orderLetter, turnLetter } from '../../../lib/features/mail/letters/letters.js';
import { messageOf } from '../../../lib/features/mail/letters/message.js';
import { numberOf } from '../../../lib/features/orders/numbers.js';

describe('a mail', () => {
  const url = 'https://shop.test/shop/';
  const lines = [
    { itemId: 1, count: 2, price: 1_250, name: 'Mug', variant: 'Blue' },
    { itemId: 7, count: 1, price: 500, name: null },
  ];
  const order = { id: 'o', userId: 1, nth: 0, status: 'paid', lines, total: 3_000 };

  function write(kind, more, { language = 'en', refund = 3_000, look, ...settings } = {}) {
    const news = { order: { ...order, ...more }, refund };
    const letter = orderLetter(kind, news, 'USD', { language, url });
    const sale = { title: 'Spring drop', mailFrom: 'shop@a.test', ...settings };
    return messageOf(
      letter,
      { id: 'm1', to: 'ann@a.test', atMs: 0 },
      sale,
      { projectId: 'p' },
      look,
    );
  }

  it("has the title, the order's number, its lines and a link back", () => {
    const { subject, from, text } = write('receipt', { shipping: { name: 'Ann', city: 'Leeds' } });
    expect(subject).to.equal(`Your receipt for order ${numberOf(order)} · Spring drop`);
    expect(from).to.deep.equal({ name: 'Spring drop', address: 'shop@a.test' });
    expect(text.split('\n\n')).to.deep.equal([
      'Spring drop',
      `Your receipt for order ${numberOf(order)}`,
      'Thank you. Your order is paid.',
      'Delivery address: Ann, Leeds',
      '2 × Mug · Blue: 25.00 USD\n1 × Item 7: 5.00 USD\nTotal: 30.00 USD',
      `Open the shop:\n${url}\n`,
    ]);
  });

  for (const kind of ['receipt', 'expired', 'cancelled', 'refund', 'shipped']) {
    it(`of the kind ${kind} has no English for a buyer who reads Chinese`, () => {
      const { text, html } = write(kind, { lines: [lines[1]] }, { language: 'zh', title: '春' });
      expect(text.replace(url, '')).to.include(numberOf(order)).and.not.match(/[a-z]/);
      expect(html).to.include('lang="zh"').and.include(`href="${url}"`).and.include('商品 7');
    });
  }

  it("goes by the sender's name in a shop with no title", () => {
    const named = write('receipt', {}, { title: null, mailFrom: '"Lee, Ltd" <shop@a.test>' });
    expect([named.from.name, named.text.split('\n')[0]]).to.deep.equal(['Lee, Ltd', 'Lee, Ltd']);
  });

  it("comes from the shop's name, with a button of its colour that can be read", () => {
    const look = { name: 'Ash & Oak', colour: '#ffd400' };
    const { from, subject, html } = write('receipt', {}, { look });
    expect(from.name).to.equal('Ash & Oak');
    expect(subject).to.include('Spring drop');
    expect(html).to.include('>Ash &#38; Oak<').and.include('background:#ffd400;color:#000000');
  });

  it("ends with the shop's own links, in the buyer's language", () => {
    const look = {
      returnsUrl: 'https://a.test/r?a="&b',
      contactUrl: 'mailto:hi@a.test?subject=Hi',
    };
    const { text, html } = write('receipt', {}, { look, language: 'zh' });
    expect(text.split('\n\n').at(-1)).to.equal(
      '退换货: https://a.test/r?a="&b\n联系我们: hi@a.test\n',
    );
    expect(html)
      .to.include('href="https://a.test/r?a=&#34;&#38;b"')
      .and.include('href="mailto:hi@a.test?subject=Hi"')
      .and.not.include('条款');
  });

  it('says how much of a refund goes where', () => {
    const card = { method: 'stripe' };
    const said = (more, refund) =>
      write('refund', more, { refund }).text.split('\n\n').slice(2, -2);
    const toCard = (amount) =>
      `${amount} USD is being refunded to your card. Your bank may take several days to show it.`;
    expect(said({ status: 'refunded' })).to.deep.equal([
      '30.00 USD has gone back to your balance.',
    ]);
    expect(said({ status: 'refunded', payment: { method: 'outside' } })).to.deep.equal([
      'The shop will return 30.00 USD to you.',
    ]);
    expect(said({ payment: card, refunded: 700 }, 700)).to.deep.equal([
      toCard('7.00'),
      'This is a part refund. The rest of your order stands.',
    ]);
    for (const more of [
      { status: 'refunded', refunded: 700 },
      { refunded: 3_000 },
      { refunded: 3_000, total: 3_500, withdrawn: lines },
    ]) {
      expect(said({ payment: card, ...more }, 2_300)).to.deep.equal([
        toCard('23.00'),
        'That makes 30.00 USD in all for this order.',
      ]);
    }
  });

  it('shows what was charged, and whether tax is on top', () => {
    const rows = (total) => {
      const charged = { discount: 300, shipping: 500, tax: 640, total };
      return write('receipt', { charged, shippingRate: 'Post' })
        .text.split('\n\n')
        .at(-2)
        .split('\n')
        .slice(2);
    };
    const first = ['Discount: −3.00 USD', 'Delivery (Post): 5.00 USD'];
    expect(rows(3_840)).to.deep.equal([...first, 'Tax: 6.40 USD', 'Total: 38.40 USD']);
    expect(rows(3_200)).to.deep.equal([
      ...first,
      'Tax, included in the prices: 6.40 USD',
      'Total: 32.00 USD',
    ]);
  });

  it('lists what is in the parcel, and leads to its tracking page', () => {
    const fulfilment = { carrier: 'DHL', reference: 'JD01', trackingUrl: 'https://t.test/?a=1&b' };
    const { text, html } = write('shipped', { fulfilment, withdrawn: [{ itemId: 7, count: 1 }] });
    expect(text.split('\n\n').slice(3)).to.deep.equal([
      'Carrier: DHL',
      'Reference: JD01',
      '2 × Mug · Blue: 25.00 USD\nTotal: 25.00 USD',
      'Track your parcel:\nhttps://t.test/?a=1&b\n',
    ]);
    expect(html).to.include('href="https://t.test/?a=1&#38;b"');
  });

  it('says how long a turn has left', () => {
    const left = (ms) =>
      turnLetter({ endsAtMs: 600_000 }, ms, { language: 'en', url }).paragraphs[0];
    expect(left(510_000)).to.include('90 seconds').and.include('1970-01-01 00:10:00 UTC');
    expect(left(10_000)).to.include('9 minutes');
    expect(left(600_000 - 72 * 3_600_000 + 5_000)).to.include('72 hours');
  });

  it("keeps everyone's words as text in its HTML", () => {
    const mark = (field) => `<i id="${field}">`;
    const more = {
      lines: [{ ...lines[0], name: mark('name'), variant: mark('variant') }],
      shipping: { line1: mark('address') },
      fulfilment: { reference: mark('reference'), carrier: mark('carrier') },
      shippingRate: mark('rate'),
    };
    const { html } = write('shipped', more, { title: mark('title') });
    expect(html).to.not.include('<i');
    for (const field of ['name', 'variant', 'address', 'reference', 'carrier', 'rate', 'title'])
      expect(html).to.include(`&#60;i id=&#34;${field}&#34;&#62;`);
  });
});
