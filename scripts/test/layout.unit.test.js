import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { RuleTester } from 'oxlint/plugins-dev';
import layers from '../../lint-layers.js';
import { packageRoot } from '../lib/paths.js';

const source = join(packageRoot, 'functions/src');

describe('the linter', () => {
  const linter = new RuleTester({ cwd: packageRoot });
  const allowed = (file, code) => ({
    name: `${file}: ${code}`,
    filename: join(source, file),
    code,
  });
  const refused = (file, code, message) => ({ ...allowed(file, code), errors: [{ message }] });
  const [rule, route] = ['features/orders/rules/a.ts', 'features/orders/routes/a.ts'];
  const noIo = /^Rules do no I\/O/;

  const wrongWay = [
    ['engine/store.ts', "import { items } from '../features/catalogue/documents.js';"],
    ['engine/store.ts', "import { features } from '../app.js';"],
    ['engine/store.ts', "import type { Route } from '../http/route.js';"],
    ['http/app.ts', "import type { Order } from '../features/orders/model.js';"],
    ['http/app.ts', "type Order = import('../features/orders/model.js').Order;"],
    ['http/app.ts', "void import('../features/cards/payments.js');"],
    ['features/orders/index.ts', "export * from '../line/model.js';"],
    ['features/line/index.ts', "import { cards } from '../cards/index.js';"],
    ['features/sales/errors.ts', "declare module '../orders/model.js' {}"],
  ];
  const impure = [
    "import { readFileSync } from 'node:fs';",
    "import { log } from '../../../log.js';",
    "import { Store } from '../../../engine/index.js';",
    "import { readBuyer } from '../queries/buyers.js';",
  ];
  linter.run('imports point one way', layers.rules['one-way'], {
    valid: [
      allowed(
        'features/cards/rules/a.ts',
        "import { advance } from '../../orders/rules/transitions.js';",
      ),
      ...impure.map((code) => allowed(route, code)),
    ],
    invalid: [
      ...wrongWay.map(([file, code]) => refused(file, code, /^Imports point one way/)),
      ...impure.map((code) => refused(rule, code, noIo)),
      refused(
        'features/gift-cards/index.ts',
        "import { lineKey } from '../line/documents.js';",
        /not in the list/,
      ),
    ],
  });

  const outside = ['async function later() {}', "fetch('/');", 'Date.now();', 'process.env.PATH;'];
  linter.run('rules do no I/O', layers.rules['no-io'], {
    valid: outside.map((code) => allowed(route, code)),
    invalid: [
      ...outside.map((code) => refused(rule, code, noIo)),
      refused('features/line/commands/a.ts', 'Date.now();', noIo),
    ],
  });
});

describe('the layout', () => {
  const files = ['functions/src', 'functions/pages', 'scripts/src', 'scripts/dev/src'].flatMap(
    (dir) =>
      readdirSync(join(packageRoot, dir), { recursive: true })
        .filter((name) => /\.tsx?$/.test(name))
        .map((name) => join(packageRoot, dir, name)),
  );

  for (const feature of ['line', 'cards']) {
    it(`has at most eight files outside ${feature} that import it`, () => {
      const isInside = (path) => new RegExp(`functions/(src|lib)/features/${feature}/`).test(path);
      const importers = files.filter((file) => {
        const paths = readFileSync(file, 'utf8').match(/(?<=')\.[^']*\.js(?=')/g) ?? [];
        return !isInside(file) && paths.some((path) => isInside(join(dirname(file), path)));
      });
      expect(importers.length, importers.join('\n')).to.be.within(1, 8);
    });
  }

  it('is described by paths that exist', () => {
    const page = readFileSync(join(packageRoot, 'docs/internals/architecture.md'), 'utf8');
    const paths = page.match(/(?<=`)(engine|http|features)\/[a-z/-]+\.ts(?=`)/g);
    expect(paths.filter((path) => !existsSync(join(source, path)))).to.deep.equal([]);
  });
});
