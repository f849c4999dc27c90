import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { exportCases, exportPath, itemAs } from './export-cases.js';
import { items, users } from './files.js';
import { MemoryShop } from './memory-shop.js';

describe("shops' exports", () => {
  for (const { title, first, file, options, says = [], ...expected } of exportCases) {
    it(title, async () => {
      const shop = new MemoryShop();
      if (first) await shop.importItems(readFileSync(exportPath(first.file)), first.options);
      const content = readFileSync(exportPath(file));
      const sheet = await (expected.members ? users : items)(content, options);
      const said = [...sheet.understood.notes, ...sheet.problems.map(({ message }) => message)];
      for (const pattern of says) expect(said.join('\n')).to.match(pattern);
      expect(sheet.problemCount > 0, said.join('\n')).to.equal(!!expected.refused);

      if (expected.members) {
        await shop.importUsers(content);
        expect(shop.emails()).to.have.members(expected.members);
      } else if (expected.items) {
        await shop.importItems(content, options);
        expect(shop.items().map(itemAs)).to.deep.equal(expected.items);
        const offered = shop.items().toSorted((a, b) => a.position - b.position);
        if (expected.offered)
          expect(offered.map(({ variant }) => variant)).to.eql(expected.offered);
        if (expected.details) expect(sheet.rows[0]).to.include(expected.details);
      }
    });
  }
});
