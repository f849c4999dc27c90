import { expect } from 'chai';
import { items as itemDocuments } from '../../../lib/features/catalogue/documents.js';
import { listingOf } from '../../../lib/features/catalogue/model.js';
import { planItems } from '../../../lib/features/imports/plan/items.js';
import { placeMembers } from '../../../lib/features/imports/plan/members.js';
import { noProgress } from '../../../lib/features/imports/plan/progress.js';
import { finishStock } from '../../../lib/features/imports/plan/stock.js';
import { RowWriter, writesOf } from '../../../lib/features/imports/plan/write.js';
import { sayFor } from '../../../lib/features/imports/read/remedies.js';
import { buyers } from '../../../lib/features/orders/documents.js';
import { newMeta, settingsKey } from '../../../lib/features/sales/documents.js';
import { Batches } from '../../support/batches.js';
import { items, users } from './files.js';

/** Plans imports and runs their commands, against documents in memory. */
export class MemoryShop extends Batches {
  /** As much of a store as a plan reads. */
  store = {
    meta: { get: async () => this.get(settingsKey), outdate() {} },
    reads: { all: async (keys) => keys.map((key) => this.get(key)), isEmpty: async () => false },
    mirror: () => ({ exact: async () => ({ all: () => this.all(itemDocuments).map(listingOf) }) }),
    submit: async ({ name, args }) => this.submit(name, args),
  };

  constructor() {
    super();
    this.set(settingsKey, newMeta('fast', 0));
  }

  all(collection) {
    const ids = [...this.documents.keys()].flatMap((path) =>
      path.startsWith(`${collection.name}/`) ? path.split('/')[1] : [],
    );
    return ids.map((id) =>
      collection.codec.decode(this.documents.get(`${collection.name}/${id}`), id),
    );
  }

  items() {
    const all = this.all(itemDocuments).map((item) => ({ ...item, ...item.details }));
    return all.sort((a, b) => a.id - b.id);
  }

  emails() {
    return this.all(buyers).flatMap(({ contact }) => contact?.email ?? []);
  }

  /** Returns the command's outcome. */
  submit(name, args) {
    const [result] = this.run([{ name, args }]);
    if (result.type === 'failed') throw result.error;
    return result.outcome;
  }

  async planItems(content, options = {}) {
    const sheet = await items(content, options);
    expect(sheet.problems).to.deep.equal([]);
    return planItems(this.store, sheet, options.setStock);
  }

  /** An import that is cut off writes only some of its rows. */
  writeItems(plan, rows = [...plan.added, ...plan.updated]) {
    for (const { isNew, ...row } of rows) {
      const args = { row, isNew, by: 'test', stockRun: plan.stock?.run };
      expect(this.submit('importItem', args)).to.equal(null);
    }
  }

  async importItems(content, options) {
    const plan = await this.planItems(content, options);
    const whole = { currency: { after: null }, items: plan, users: { added: [], updated: [] } };
    const how = { by: 'test', progress: noProgress, say: sayFor() };
    await new RowWriter(this.store, writesOf(whole, Array.from), how).items();
    await finishStock(this.store, plan.stock?.run);
    return plan;
  }

  async planUsers(content) {
    const sheet = await users(content);
    expect(sheet.problems).to.deep.equal([]);
    return placeMembers(this.store.reads, sheet.rows);
  }

  writeUsers(plan) {
    for (const row of plan.added) this.submit('importUser', { row, passwordHash: null });
  }

  async importUsers(content) {
    const plan = await this.planUsers(content);
    this.writeUsers(plan);
    return plan;
  }
}
