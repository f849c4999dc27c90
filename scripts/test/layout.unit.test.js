import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import { importsPointOneWay, rulesDoNoIo } from '../../eslint.layers.js';
import { packageRoot } from '../lib/paths.js';

const source = join(packageRoot, 'functions/src');

describe('the linter', () => {
  const linter = new Linter({ cwd: packageRoot });
  const config = {
    files: ['**/*.ts'],
    languageOptions: { parser: tseslint.parser },
    plugins: { layers: { rules: { direction: importsPointOneWay, io: rulesDoNoIo } } },
    rules: { 'layers/direction': 'error', 'layers/io': 'error' },
  };
  const faultsOf = (file, code) =>
    linter.verify(code, config, join(source, file)).map(({ message }) => message);

  for (const [file, code] of [
    ['engine/store.ts', "import { items } from '../features/catalogue/documents.js';"],
    ['engine/store.ts', "import { features } from '../app.js';"],
    ['engine/store.ts', "import type { Route } from '../http/route.js';"],
    ['http/app.ts', "import type { Order } from '../features/orders/model.js';"],
    ['http/app.ts', "type Order = import('../features/orders/model.js').Order;"],
    ['http/app.ts', "void import('../features/cards/payments.js');"],
    ['features/orders/index.ts', "export * from '../line/model.js';"],
    ['features/line/index.ts', "import { cards } from '../cards/index.js';"],
    ['features/sales/errors.ts', "declare module '../orders/model.js' {}"],
  ]) {
    it(`refuses, in ${file}, ${code}`, () => {
      expect(faultsOf(file, code).join()).to.match(/^Imports point one way/);
    });
  }

  for (const code of [
    "import { readFileSync } from 'node:fs';",
    "import { log } from '../../../log.js';",
    "import { Store } from '../../../engine/index.js';",
    "import { readBuyer } from '../queries/buyers.js';",
    'async function later() {}',
    "fetch('/');",
    'Date.now();',
    'process.env.PATH;',
  ]) {
    it(`refuses, in a rule and nowhere else, ${code}`, () => {
      expect(faultsOf('features/orders/rules/a.ts', code).join()).to.match(/^Rules do no I\/O/);
      expect(faultsOf('features/orders/routes/a.ts', code)).to.deep.equal([]);
    });
  }

  it('holds a folder of commands to the rules too', () => {
    expect(faultsOf('features/line/commands/a.ts', 'Date.now();').join()).to.match(/^Rules do no/);
  });

  it('refuses a feature that is not in the list', () => {
    const code = "import { lineKey } from '../line/documents.js';";
    expect(faultsOf('features/gift-cards/index.ts', code).join()).to.match(/not in the list/);
  });

  it("lets a rule use an earlier feature's rules", () => {
    const code = "import { advance } from '../../orders/rules/transitions.js';";
    expect(faultsOf('features/cards/rules/a.ts', code)).to.deep.equal([]);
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
