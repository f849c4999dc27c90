import { createCipheriv } from 'node:crypto';
import { expect } from 'chai';
import { Draw, seedHashOf } from '../../../lib/features/line/rules/draw.js';
import { shuffle } from '../../../lib/client/shuffle.js';

const upTo = (count) => Array.from({ length: count }, (_, n) => n + 1);

/** The published method, worked apart from the shop's code. */
function positionsFor(seed, count) {
  const cipher = createCipheriv('aes-256-ctr', Buffer.from(seed, 'hex'), Buffer.alloc(16));
  const positions = [];
  for (const ticket of upTo(count)) {
    const other = cipher.update(Buffer.alloc(6)).readUIntBE(0, 6) % ticket;
    positions.push(positions[other]);
    positions[other] = ticket;
  }
  return positions;
}

describe('the draw', () => {
  const [zeros, ones] = ['0', '1'].map((digit) => digit.repeat(64));

  it("is announced by the SHA-256 of its seed's digits", () => {
    expect(seedHashOf(zeros)).to.equal(
      '60e05bd1b195af2f94112fa7197a5c88289058840ce7c6df9693756bc6250f55',
    );
  });

  it('swaps each ticket with the one that its six bytes choose', () => {
    const stream = Uint8Array.from([0, 0, 0, 0, 0, 9, 0, 0, 0, 0, 0, 2, 0, 0, 0, 0, 1, 0]);
    expect([...shuffle(3, stream)]).to.deep.equal([1, 2, 0]);
  });

  it('follows the published method for each seed and crowd, with latecomers after', () => {
    const draws = [
      [zeros, 50],
      [ones, 50],
      [ones, 7],
      [ones, 0],
    ];
    for (const [seed, early] of draws) {
      const draw = Draw.of(seed, early);
      const positions = upTo(early + 2).map((ticket) => draw.positionOf(ticket));
      expect(positions).to.deep.equal([...positionsFor(seed, early), early + 1, early + 2]);
    }
  });

  it('is made once for a line, however often it is asked for', () => {
    expect(Draw.of(ones, 9)).to.equal(Draw.of(ones, 9));
  });
});
