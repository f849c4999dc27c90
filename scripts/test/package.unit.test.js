import { globSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'chai';
import { canRunShop } from '../bin/bootstrap.js';
import { packageRoot } from '../lib/paths.js';

const read = (path) => readFileSync(join(packageRoot, path), 'utf8');
const find = (...patterns) => globSync(patterns, { cwd: packageRoot });

describe('the package', () => {
  it('can be imported by the path of any file, as when it had no exports map', () => {
    const modules = '{scripts/bin,scripts/lib,functions/lib}/**/*.{js,ts}';
    const files = find(modules, '{docs,scripts/sample,functions/public}/**/*.*', 'fire*.*');
    expect(files).to.include.members(['functions/lib/entry/shop.js', 'firestore.rules']);
    for (const path of [...files, 'package.json', 'functions/package.json'])
      expect(fileURLToPath(import.meta.resolve(`rush-shop/${path}`))).to.equal(
        join(packageRoot, path),
      );
  });

  it('can be required with no extension, and by the folders that releases had', () => {
    const { resolve } = createRequire(import.meta.url);
    for (const path of [
      ...['package', 'firestore.indexes', 'functions', 'functions/package', 'functions/lib'],
      ...[
        'functions/lib/entry/shop',
        'scripts/bin/bootstrap',
        'scripts/lib/import',
        'scripts/lib/paths',
      ],
    ])
      expect(resolve(`rush-shop/${path}`)).to.equal(resolve(join(packageRoot, path)));
  });

  it("names no registry in its lock files but npm's own", () => {
    for (const dir of ['.', 'functions', 'scripts/firebase-cli']) {
      const { packages } = JSON.parse(read(`${dir}/package-lock.json`));
      const hosts = Object.values(packages).flatMap(
        ({ resolved }) => URL.parse(resolved)?.host ?? [],
      );
      expect(
        hosts.filter((host) => host !== 'registry.npmjs.org'),
        dir,
      ).to.deep.equal([]);
    }
  });

  it('carries the licence of every package in the bundled emulators', () => {
    const code = find('scripts/lib/emulators/*.js').map(read).join();
    const bundled = new Set(
      code.match(/(?<="\.\.\/[^"]*node_modules\/)(?![^"]*node_modules)(@[\w.-]+\/)?[\w.-]+/g),
    );
    expect([...bundled]).to.include.members(['firebase-tools', 'express']);
    const notices = read('scripts/lib/emulators/LICENSES.txt').split('\n\n-----\n\n');
    const licensed = notices.filter((text) =>
      /permi(ssion|tted)|apache license|public domain/i.test(text),
    );
    expect(licensed.map((text) => text.split(' ')[0])).to.include.members([...bundled]);
  });

  it('carries the licences of the libraries in the pages', () => {
    const notices = read('functions/public/LICENSES.txt');
    for (const name of ['preact', 'uplot', '@firebase/auth'])
      expect(notices).to.match(new RegExp(`^${name} [\\d.]+\n\n.*(MIT|Apache) License`, 'm'));
  });

  it("does not run on a machine's own Node if that cannot watch an upload's thread", () => {
    const versions = ['20.20.2', '22.15.1', '22.16.0', '23.11.0', '24.0.0'];
    expect(versions.filter(canRunShop)).to.deep.equal(['22.16.0', '24.0.0']);
  });
});
