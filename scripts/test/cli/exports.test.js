import { expect } from 'chai';
import { catalogueShape } from '../../../functions/lib/features/catalogue/documents.js';
import { streamBuyers } from '../../../functions/lib/features/accounts/queries.js';
import { runAudit } from '../../../functions/lib/features/reports/routes/audit.js';
import {
  exportCases,
  exportPath,
  itemAs,
} from '../../../functions/test/features/imports/export-cases.js';
import { getFirebase, getLab } from '../../../functions/test/support/lab.js';
import { importFiles } from '../../dev/lib/lab/lab.js';
import { useCli } from './cli.js';

function flagsOf(options = {}) {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
    return value === true ? flag : [flag, String(value)];
  });
}

describe("importing shops' exports by the command", () => {
  const cli = useCli();
  let sale, project;

  async function listed() {
    const all = (await sale.store.mirror(catalogueShape).exact()).all();
    return all.map((item) => ({ ...item, ...item.details }));
  }

  before(getFirebase);
  beforeEach(async () => {
    sale = await (await getLab()).sale();
    project = cli.on(sale, { RUSH_SHOP_ROOT_PASSWORD: 'not the default' });
  });

  for (const { title, first, file, options, says = [], ...expected } of exportCases) {
    const { items, offered, members, refused } = expected;
    it(title, async () => {
      if (first) await importFiles(sale, { items: exportPath(first.file), ...first.options });
      const args = ['import', '--yes', members ? '--users' : '--items', exportPath(file)];
      const said = await project[refused ? 'refused' : 'ok']([...args, ...flagsOf(options)]);
      for (const pattern of says) expect(said).to.match(pattern);
      if (items) expect((await listed()).map(itemAs)).to.deep.equal(items);
      if (offered) {
        const inOrder = (await listed()).sort((a, b) => a.position - b.position);
        expect(inOrder.map(({ variant }) => variant)).to.deep.equal(offered);
      }
      if (members) {
        const buyers = await Array.fromAsync(streamBuyers(sale.store.reads));
        expect(buyers.map(({ contact }) => contact.email)).to.have.members(members);
      }
      if (!options?.setStock) return;
      sale.store.meta.outdate();
      expect(await sale.store.meta.get()).to.include({ stockRunsFinished: 1 });
      expect((await runAudit(sale.store)).problems).to.deep.equal([]);
    });
  }
});
