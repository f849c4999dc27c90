import { expect } from 'chai';
import { writeXlsx } from 'hucre/xlsx';
import { startInstance } from '../../lib/local/instance.js';
import { runAudit } from '../../../functions/lib/features/reports/routes/audit.js';
import { Client, expectRefusal } from '../../../functions/test/support/client.js';
import { getFirebase, getLab } from '../../../functions/test/support/lab.js';
import { eventually } from '../../../functions/test/support/shop.js';
import { useCli } from './cli.js';

const users = '0,root,root,0\n1,ann,007,100\n2,bob,hunter2,50\n';
const items = '1,10,5\n2,20,7\n';
const rootPassword = 'not the default';

describe('rush-shop import --project', () => {
  const cli = useCli();
  let sale, project, instance;

  const importing = (texts, ...flags) => ['import', ...cli.files(texts), ...flags];
  const countOf = async (name) => (await sale.store.db.collection(name).count().get()).data().count;
  const expectNothingWritten = async () =>
    expect(await sale.store.db.listCollections()).to.deep.equal([]);

  async function serve() {
    instance = await startInstance(sale);
    return new Client(instance.url);
  }

  before(getFirebase);
  beforeEach(async () => {
    sale = await (await getLab()).sale();
    project = cli.on(sale, { RUSH_SHOP_ROOT_PASSWORD: rootPassword });
  });
  afterEach(async () => {
    await instance?.child.stop();
    instance = undefined;
  });

  it('reports every bad row of both files with its line, and writes nothing', async () => {
    const bad = { users: `${users}3,cat,pw,12.50\n1,dan,pw,5\n`, items: `${items}3,-1,5\n` };
    const message = await project.refused(importing(bad, '--yes'));
    expect(message.match(/^\w+\.csv:\d+/gm)).to.deep.equal([
      'users.csv:4',
      'users.csv:5',
      'items.csv:3',
    ]);
    expect(message).to.include('12.50');
    await expectNothingWritten();
  });

  it('shows on a dry run of a workbook what it would do, but no password', async () => {
    const rows = [
      ['id', 'price', 'stock', 'Hidden', 'Size'],
      [1, 10, 5, true, 'S'],
      [2, 20, 7, false, 'M'],
    ];
    const files = { users, items: await writeXlsx({ sheets: [{ name: 'Stock', rows }] }) };
    const args = importing(files, '--dry-run', '--ignore', 'Hidden', '--ignore', 'Size');
    const [text, report] = [await project.ok(args), await project.json(args)];
    expect(text).to.include('Users: 3 new').and.include('Items: 2 new');
    expect(text).to.include('(xlsx, header on line 1)').and.include('ignoring Hidden, Size');
    expect(report.items.first_rows[1]).to.include({ id: 2, price: 20, stock: 7 });
    expect([report.dry_run, report.users.added, report.items.added]).to.deep.equal([true, 3, 2]);
    expect(text + JSON.stringify(report)).to.not.include('hunter2');
    await expectNothingWritten();
  });

  it('shows the target and asks before it writes', async () => {
    const args = importing({ users, items });
    const question = new RegExp(`Import into project ${sale.projectId}`);
    expect(await project.refused(args))
      .to.match(question)
      .and.include('--yes');
    expect(await project.refused(args, { answers: [[question, '']] })).to.include('Nothing was');
    await expectNothingWritten();
    await project.ok(args, { answers: [[question, 'y']] });
    expect([await countOf('buyers'), await countOf('items')]).to.deep.equal([3, 2]);
  });

  it("refuses root's default password and fast hashes", async () => {
    for (const password of [undefined, 'root']) {
      const env = { RUSH_SHOP_ROOT_PASSWORD: password };
      const message = await project.refused(importing({ users }, '--yes'), { env });
      expect(message).to.include('RUSH_SHOP_ROOT_PASSWORD');
    }
    const message = await project.refused(importing({ users }, '--yes', '--fast-hashes'));
    expect(message).to.include('--fast-hashes is refused');
    await expectNothingWritten();
  });

  it("takes root's password from a prompt, and keeps it on the next import", async () => {
    const env = { RUSH_SHOP_ROOT_PASSWORD: undefined };
    const answers = [/password for root/, /Again/].map((question) => [question, 'typed']);
    await project.ok(importing({ users }, '--yes'), { env, answers });
    await project.ok(importing({ users }, '--yes'), { env });
    const api = await serve();
    expect((await api.logIn('root', 'typed')).id).to.equal(0);
    const byDefault = await api.post('/login', { username: 'root', password: 'root' });
    expectRefusal(byDefault, 403, 'USER_AUTH_FAIL');
  });

  it('names a zero… user who has money, and the flag that settles it either way', async () => {
    const file = { users: '5,zero5,pw,70\n' };
    expect(await project.refused(importing(file, '--yes')))
      .to.include('users.csv:1')
      .and.include('--zero-users');
    for (const [how, balance] of Object.entries({ zero: 0, keep: 70 })) {
      const report = await project.json(importing(file, '--dry-run', '--zero-users', how));
      expect(report.users.first_rows[0]).to.include({ username: 'zero5', balance });
    }
  });

  it('never brings back sold stock or spent money, and reads past a byte-order mark', async () => {
    await project.ok(importing({ users: `\uFEFF${users}`, items: `\uFEFF${items}` }, '--yes'));
    const api = await serve();
    const ann = await api.logIn('ann', '007');
    await ann.buy({ 1: 3 });

    const again = await project.json(importing({ users, items }, '--yes'));
    expect(again.users).to.include({ added: 0, updated: 0, unchanged: 3 });
    expect(again.items).to.include({ added: 0, updated: 0, unchanged: 2 });
    const edited = { users: users.replace('100', '900'), items: '1,15,50\n3,1,1\n' };
    expect(await project.ok(importing(edited, '--yes'))).to.match(
      /balance differs[^]*stock differs/,
    );

    expect((await ann.ok('GET', '/me')).balance).to.equal(70);
    expect(await ann.ok('GET', '/items')).to.deep.equal([
      { id: 1, price: 15, stock: 2 },
      { id: 2, price: 20, stock: 7 },
      { id: 3, price: 1, stock: 1 },
    ]);
    const root = await api.logIn('root', rootPassword);
    expect((await root.ok('GET', '/admin/audit')).problems).to.deep.equal([]);
  });

  it("refuses an id or a name that is already another user's", async () => {
    await project.ok(importing({ users }, '--yes'));
    const clashing = { users: '7,new,pw,1\n1,eve,pw,1\n8,bob,pw,1\n', items };
    expect(await project.refused(importing(clashing, '--yes')))
      .to.match(/users\.csv:2.*user 1 already exists/)
      .and.match(/users\.csv:3.*already user 2's/);
    expect([await countOf('buyers'), await countOf('items')]).to.deep.equal([3, 0]);
  });

  it('finishes the job when run again after a SIGKILL', async () => {
    const many = Array.from({ length: 1_000 }, (_, n) => `${n + 1},10,3\n`).join('');
    const args = importing({ users, items: many }, '--yes');
    const slow = project.spawn([...args, '--rate', '1']);
    await eventually(async () => expect(await countOf('items')).to.be.at.least(400));
    slow.child.kill('SIGKILL');
    await slow.ended;

    const report = await project.json([...args, '--rate', '100000']);
    expect(report.items).to.include({ added: 600, unchanged: 400 });
    expect(await runAudit(sale.store)).to.deep.include({
      problems: [],
      units: { stocked: 3_000, left: 3_000, in_orders: 0 },
      money: { funded: 150, balances: 150, takings: 0, taken_outside: 0 },
    });
    const ann = await (await serve()).logIn('ann', '007');
    expect(await ann.ok('GET', '/items')).to.have.length(1_000);
  });
});
