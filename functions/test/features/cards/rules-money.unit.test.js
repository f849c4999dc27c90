import { expect } from 'chai';
import { isUnderWay } from '../../../lib/features/cards/model.js';
import { fromStripe, toStripe } from '../../../lib/features/cards/money.js';
import { whyNotCharge } from '../../../lib/features/sales/rules/card-limits.js';

describe('an amount at Stripe', () => {
  it("is in ISO's minor units, but for three currencies", () => {
    const atStripe = { USD: 500, JPY: 500, ISK: 50_000, UGX: 50_000, MGA: 5 };
    for (const [currency, amount] of Object.entries(atStripe)) {
      const both = [toStripe(500, currency), fromStripe(amount, currency)];
      expect(both, currency).to.deep.equal([amount, 500]);
    }
  });

  it("is at least its currency's least charge", () => {
    for (const [currency, least] of Object.entries({ EUR: 50, GBP: 30, HUF: 17_500, SEK: 300 })) {
      expect(whyNotCharge(least - 1, currency), currency).to.include('at least');
      expect(whyNotCharge(least, currency), currency).to.equal(undefined);
    }
  });
});

describe("a card's refund", () => {
  it('is under way until it has succeeded, failed or been cancelled', () => {
    const statuses = ['pending', 'requires_action', 'succeeded', 'failed', 'canceled'];
    expect(statuses.filter((status) => isUnderWay({ status }))).to.deep.equal(statuses.slice(0, 2));
  });
});
