import { expect } from 'chai';
import { staffKey } from '../../../lib/features/staff/documents.js';
import { at, MemoryShop } from '../../support/memory-shop.js';

describe('the list of staff', () => {
  let shop;
  const [ada, bea] = ['ada@staff.test', 'bea@staff.test'];
  const appoint = (email, role, newId) =>
    shop.send('appointMember', { email, role, newId, by: 'root' });
  const members = () => shop.get(staffKey).members;
  const recorded = () =>
    shop.changes
      .filter(({ kind }) => kind === 'staff')
      .map(({ by, action, email, role }) => `${by} ${action} ${email} ${role}`);
  beforeEach(() => {
    shop = new MemoryShop();
    appoint(ada, 'packer', 71);
    appoint(bea, 'viewer', 72);
  });

  it("changes a known address's role, and keeps its id, its place and its logout", () => {
    shop.goTo(5);
    shop.ok('logOutMember', { id: 71, sinceMs: 1 });
    expect(appoint(ada, 'manager', 73)).to.include({ id: 71, role: 'manager' });
    expect(members()).to.deep.equal([
      { id: 71, email: ada, role: 'manager', addedAtMs: at(0), revokedAtMs: at(5) },
      { id: 72, email: bea, role: 'viewer', addedAtMs: at(0), revokedAtMs: 0 },
    ]);
    expect(recorded()).to.include(`root change ${ada} manager`);
  });

  it('writes nothing for the role that someone has already', () => {
    expect(shop.unchangedBy(() => appoint(ada, 'packer', 73))).to.include({ id: 71 });
  });

  it('removes one member, once, on the record', () => {
    const remove = () => shop.send('removeMember', { id: 71, by: 'root' });
    expect(remove()).to.equal(null);
    expect(shop.unchangedBy(remove).code).to.equal('STAFF_NOT_FOUND');
    expect(members().map(({ email }) => email)).to.deep.equal([bea]);
    expect(recorded()).to.have.members([
      `root add ${ada} packer`,
      `root add ${bea} viewer`,
      `root remove ${ada} packer`,
    ]);
  });

  it('holds 200, whose roles can still be changed', () => {
    for (let n = 3; n <= 200; n++)
      expect(appoint(`${n}@staff.test`, 'viewer', 100 + n)).to.have.property('id');
    expect(appoint('late@staff.test', 'viewer', 999).code).to.equal('AMOUNT_TOO_LARGE');
    expect(appoint(bea, 'packer', 999).role).to.equal('packer');
  });

  it('lets no session that has ended, or whose member has gone, log a later one out', () => {
    const logOut = (id, sinceMs) => shop.send('logOutMember', { id, sinceMs });
    logOut(71, 1);
    expect(shop.unchangedBy(() => logOut(71, at(0))).code).to.equal('INVALID_ACCESS_TOKEN');
    expect(shop.unchangedBy(() => logOut(99, 1)).code).to.equal('INVALID_ACCESS_TOKEN');
  });

  it('ends a session that is dated ahead of the clock', () => {
    shop = new MemoryShop({ sessionsSinceMs: at(9) });
    appoint(ada, 'packer', 71);
    for (const sinceMs of [at(9), at(9) + 1]) {
      shop.ok('logOutMember', { id: 71, sinceMs });
      expect(members()[0].revokedAtMs).to.equal(sinceMs);
    }
  });
});
