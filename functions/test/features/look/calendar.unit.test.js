import { expect } from 'chai';
import { openingEvent } from '../../../lib/features/look/calendar.js';

describe("the opening, for a buyer's calendar", () => {
  const url = 'https://shop.example/api/shop/';
  const sale = {
    saleId: 'a-shop',
    title: 'Autumn drop',
    opensAtMs: Date.parse('2030-10-31T23:45:00+02:00'),
    changedAtMs: Date.UTC(2030, 0),
  };
  const fileOf = ({ name = null, ...edit } = {}, isChinese = false) =>
    openingEvent({ ...sale, ...edit }, { name, url }, isChinese, 0);
  const linesOf = (...given) =>
    fileOf(...given)
      .replaceAll('\r\n ', '')
      .split('\r\n');
  const valueOf = (name, ...given) =>
    linesOf(...given)
      .find((line) => line.startsWith(`${name}:`))
      .slice(name.length + 1);

  it('is one event in UTC, with what the format requires', () => {
    const lines = linesOf();
    expect(lines.slice(0, 2)).to.deep.equal(['BEGIN:VCALENDAR', 'VERSION:2.0']);
    expect(lines.slice(-3)).to.deep.equal(['END:VEVENT', 'END:VCALENDAR', '']);
    expect(lines).to.include.members([
      'PRODID:-//Rush Shop//Opening//EN',
      'DTSTAMP:19700101T000000Z',
      'DTSTART:20301031T214500Z',
      'DTEND:20301031T221500Z',
      'SUMMARY:Autumn drop opens',
      `URL:${url}`,
    ]);
    expect(valueOf('SUMMARY', { title: null }, true)).to.equal('抢购开售');
    expect(fileOf({ opensAtMs: null })).to.equal(undefined);
  });

  it('names the shop, once', () => {
    const summaryWith = (title) => valueOf('SUMMARY', { name: 'Ash, Oak', title });
    expect(['Autumn drop', 'ASH, OAK no. 2', null].map(summaryWith)).to.deep.equal([
      'Ash\\, Oak: Autumn drop opens',
      'ASH\\, OAK no. 2 opens',
      'Ash\\, Oak opens',
    ]);
  });

  it('keeps a title as text', () => {
    expect(valueOf('SUMMARY', { title: 'a;b,c\\n\r\nEND:VEVENT\u0000' })).to.equal(
      'a\\;b\\,c\\\\n\\nEND:VEVENT  opens',
    );
  });

  it('folds at 75 octets, and never inside a character', () => {
    for (const lead of ['', 'a', 'aa', 'aaa']) {
      const title = lead + '秋🍂é'.repeat(40);
      for (const line of fileOf({ title }).split('\r\n')) {
        expect(Buffer.byteLength(line)).to.be.at.most(75);
        expect(line.isWellFormed()).to.equal(true);
      }
      expect(valueOf('SUMMARY', { title })).to.equal(`${title} opens`);
    }
  });

  it('replaces the event of a sale that has moved, and not that of another sale', () => {
    const moved = { opensAtMs: sale.opensAtMs + 1e6, changedAtMs: sale.changedAtMs + 5_000 };
    expect(valueOf('UID', moved)).to.equal(valueOf('UID'));
    expect(Number(valueOf('SEQUENCE', moved))).to.be.above(Number(valueOf('SEQUENCE')));
    expect(valueOf('UID', { saleNumber: 2 })).to.not.equal(valueOf('UID'));
  });
});
