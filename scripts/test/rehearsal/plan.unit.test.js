import { expect } from 'chai';
import { defaultSale } from '../../../functions/lib/features/sales/model.js';
import { maxMoneyInSale } from '../../../functions/lib/features/sales/money.js';
import { basisOf, planRehearsal } from '../../lib/rehearsal/plan.js';

describe('the plan of a rehearsal', () => {
  const listings = [{ price: 10 }, { price: 250 }];
  const planOf = (settings, balances = []) =>
    planRehearsal({ sale: { ...defaultSale, ...settings }, listings, balances }, 4);

  it("keeps the shop's terms, but waits for no clock and reaches no service", () => {
    const terms = { payment: 'stripe', currency: 'USD', maxCartUnits: 2, onePerPerson: true };
    const { settings, differences } = planOf({
      ...{ ...terms, hidden: true, opensAtMs: 9e12, closesAtMs: 9.1e12 },
      ...{ mailFrom: 'shop@example.test', botCheck: true },
      line: { turnSeconds: 259_200, perMinute: 1, beacon: true },
    });
    expect(settings).to.deep.equal({
      ...defaultSale,
      ...terms,
      line: { turnSeconds: 60, perMinute: 1_200 },
    });
    expect(differences).to.include('It left out mail, the bot check and the beacon.');
  });

  it('is outdated by new prices, stock or terms, but not by publishing or selling', () => {
    const basis = (settings, item) =>
      basisOf({
        sale: { ...defaultSale, hidden: true, ...settings },
        listings: [{ id: 1, price: 10, stock: 5, sold: 0, ...item }],
      });
    expect(basis({ hidden: false, opensAtMs: 1, title: 'A' }, { stock: 3, sold: 2 })).to.equal(
      basis(),
    );
    const changed = [
      basis({ payment: 'stripe' }),
      basis({}, { price: 11 }),
      basis({}, { stock: 6 }),
    ];
    expect(changed).to.not.include(basis());
  });

  it('gives the buyers what real ones would have to spend', () => {
    const balances = (plan) => [0, 1, 2].map(plan.balanceOf);
    expect(planOf({ signUp: true }, [5]).balanceOf).to.equal(undefined);
    expect(balances(planOf({}, [0, 70]))).to.deep.equal([0, 70, 0]);
    expect(balances(planOf({}))).to.deep.equal([750, 750, 750]);
    expect(4 * planOf({}, [maxMoneyInSale]).balanceOf(0)).to.be.at.most(maxMoneyInSale);
  });
});
