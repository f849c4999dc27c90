import { expect } from 'chai';
import { erasureWarning, madeIdOf } from '../../../lib/features/imports/plan/members.js';
import { buyers } from '../../../lib/features/orders/documents.js';
import { settingsKey } from '../../../lib/features/sales/documents.js';
import { expectRefusal, fieldsOf, notesOf, users } from './files.js';
import { MemoryShop } from './memory-shop.js';

const [ann, bo, cy] = ['ann', 'bo', 'cy'].map((name) => `${name}@example.test`);
const emailsIn = async (file, options) => fieldsOf(await users(file, options), 'email').flat();

describe('a list of members', () => {
  for (const [form, file, options] of [
    ['with no header', `${ann}\nBo Sample <${bo}>\n`],
    ['under a title', `Autumn list\n\nE-mail\n${ann}\n${bo}`],
    ['with names that repeat', `Name;Email\nSam;${ann}\nSam;${bo}`],
    ['with one other column', `Email;Tags\n${ann};a\n${bo};b`],
    ['with blanks and repeats', `email,tags\n ANN@example.test ,\n,x\n${bo},\n${ann},y`],
    ['under a heading of its own', `Kunde,Post\nA,${ann}\nB,${bo}`, { map: { email: 'Post' } }],
    ['with statuses', `Email,Status\n${ann},subscribed\n${cy},\n${bo},\n${cy},Unsubscribed`],
    ...[
      ['Email Marketing Consent', 'SUBSCRIBED', 'UNSUBSCRIBED'],
      ['Email Subscription Status', 'unknown', 'bounced'],
      ['Email Suppressions', '[]', 'HARD_BOUNCE'],
      ['EMAIL_BLACKLISTED', 'No', 'Yes'],
      ['unsubscribed', 'false', 'true'],
      ['unsubscribed_at', '', '2024-01-02'],
      ['subscribed_to_emails', 'true', 'false'],
    ].map(([heading, stays, left]) => [
      `without those whom "${heading}" takes off it`,
      `Email,SMS Status,${heading}\n${ann},unsubscribed,${stays}\n${bo},,\n${cy},,${left}`,
    ]),
    ['with all its rows, if told', `Email,Bounced\n${ann},\n${bo},yes`, { ignore: ['Bounced'] }],
    ["with a service's own ids", `id,email\n64a1f0,${ann}\n64a1f1,${bo}`],
    ['with ids that are ignored', `ID,email\nx,${ann}\n0,${bo}`, { ignore: ['id'] }],
    [
      'joined from those that Mailchimp exports',
      `Email Address,MEMBER_RATING,UNSUB_TIME,CLEAN_TIME,LEID\n${ann},2,,,1\n${bo},2,,,2\n${cy},1,2024-01-02,,3\nx@example.test,1,,2024-01-02,4`,
    ],
  ]) {
    it(`is read ${form}`, async () => {
      expect(await emailsIn(file, options)).to.deep.equal([ann, bo]);
    });
  }

  it('says why a row is left out', async () => {
    const sheet = await users(`Email,Status\n${ann},\n${bo},cleaned`);
    expect(notesOf(sheet)).to.include('Line 3: skipped as a contact who is marked cleaned');
    expect(sheet.asides[0]).to.include({ name: bo, fate: 'left_out' });
  });

  it('is refused for what is not one address, or for two balances', async () => {
    expectRefusal(await users(`email\n${ann}\nbo at example`), 3, 'not one address');
    expectRefusal(await users(`email,n\n${ann},\n"${bo},x",`), 3, 'not one address');
    expectRefusal(await users(`email,balance\n${ann},5\n${ann},6`), 3, 'another balance');
  });

  it('is not a file that has ids or passwords of its own', async () => {
    expect(fieldsOf(await users(`id,email,total spent\n7,${ann},0`), 'id')).to.deep.equal([[7]]);
    expect(fieldsOf(await users('7,mail,pw,5'), 'username')).to.deep.equal([['mail']]);
    expectRefusal(await users(`email,password\n${ann},pw`), 1, 'no column for id');
  });
});

describe("members' ids", () => {
  let shop;
  const idOf = (email) => shop.all(buyers).find(({ contact }) => contact?.email === email)?.id;
  const signUp = (email, newId) => shop.submit('signUp', { uid: email, contact: { email }, newId });
  const addUser = (id, username) =>
    shop.submit('importUser', { row: { id, username, balance: 0 }, passwordHash: 'x' });

  beforeEach(() => (shop = new MemoryShop()));

  it('are above those of sign-ups and staff, and never change', () => {
    expect(madeIdOf(ann))
      .to.be.within(2 ** 49, 10 ** 15 - 1)
      .and.equal(696223586252327);
  });

  it('stay as they are in a second import, in any order', async () => {
    await shop.importUsers(`email\n${ann}\n${bo}`);
    const before = [idOf(ann), idOf(bo)];
    expect(await shop.importUsers(`email\n${cy}\n${bo}\n${ann}`)).to.include({ unchanged: 2 });
    expect([idOf(ann), idOf(bo)]).to.deep.equal(before);
    expect(shop.emails()).to.have.members([ann, bo, cy]);
  });

  it('report a balance that a member does not get', async () => {
    await shop.importUsers(`email,balance\n${ann},5\n${bo},5`);
    const { ignored } = await shop.importUsers(`email,balance\n${ann},5\n${bo},9`);
    expect(ignored.map(({ line }) => line)).to.deep.equal([3]);
  });

  it('are not made for one who signed up before the import, or during it', async () => {
    signUp(ann, 2 ** 40);
    const plan = await shop.planUsers(`email\n${ann}\n${bo}`);
    expect(plan.added).to.have.length(1);
    signUp(bo, 2 ** 41);
    shop.writeUsers(plan);
    expect(shop.all(buyers).map(({ id }) => id)).to.deep.equal([2 ** 40, 2 ** 41]);
  });

  it("pass over another user's id and username", async () => {
    addUser(madeIdOf(ann), 'other');
    addUser(5, bo);
    await shop.importUsers(`email\n${ann}\n${bo}`);
    expect(idOf(ann)).to.equal(madeIdOf(ann, 1));
    expect(shop.get(buyers.key(idOf(bo))).username).to.equal(`${bo} (${idOf(bo)})`);
  });

  it('cannot tell an erased buyer who had signed up, so a list is warned of', async () => {
    const warningOn = async (file) =>
      erasureWarning(shop.get(settingsKey), await shop.planUsers(`email\n${file}`));
    const erase = (userId) =>
      shop.submit('beginErasure', { userId, archived: { orderIds: [] }, by: 'test' });
    await shop.importUsers(`email\n${bo}`);
    erase(idOf(bo));
    expect(await warningOn(`${ann}\n${bo}`)).to.equal(undefined);
    signUp(ann, 2 ** 40);
    erase(2 ** 40);
    expect(await warningOn(`${ann}\n${bo}`)).to.include('1 buyer has been erased');
    expect(await warningOn(bo)).to.equal(undefined);
  });

  it('keep an erased member from coming back', async () => {
    await shop.importUsers(`email\n${ann}\n${bo}`);
    shop.submit('beginErasure', { userId: idOf(ann), archived: { orderIds: [] }, by: 'test' });
    const { erased } = await shop.importUsers(`email\n${ann}\n${bo}`);
    expect(erased.map(({ line }) => line)).to.deep.equal([2]);
    expect(shop.emails()).to.deep.equal([bo]);
  });
});
