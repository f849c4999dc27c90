import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { errors, features } from '../../functions/lib/app.js';
import { defaults } from '../../functions/lib/config.js';
import { collectionsOf } from '../../functions/lib/engine/feature.js';
import { routesOf } from '../../functions/lib/http/feature.js';
import { packageRoot } from '../lib/paths.js';

const read = (path) => readFileSync(join(packageRoot, path), 'utf8');
const json = (path) => JSON.parse(read(path));
const collections = [...collectionsOf(features).map(({ name }) => name), 'meta'];

describe('the repository', () => {
  it('deploys the same versions that it tests', () => {
    const [root, functions] = [json('package.json'), json('functions/package.json')];
    expect(root.dependencies).to.include(functions.dependencies);
    expect(root.devDependencies).to.include(functions.devDependencies);
    expect(json('functions/package-lock.json').packages[''].dependencies).to.deep.equal(
      functions.dependencies,
    );
  });

  it('fetches the Firebase CLI that it tests, with a hash for every package', () => {
    const { '': own, ...fetched } = json('scripts/firebase-cli/package-lock.json').packages;
    const version = json('package.json').devDependencies['firebase-tools'];
    for (const { dependencies } of [own, json('scripts/firebase-cli/package.json')])
      expect(dependencies).to.deep.equal({ 'firebase-tools': version });
    expect(Object.keys(fetched).filter((path) => !fetched[path].integrity)).to.deep.equal([]);
  });

  it('has no install script that compiles, since an install from git runs them all', () => {
    const { packages } = json('package-lock.json');
    const scripted = Object.keys(packages).filter((path) => packages[path].hasInstallScript);
    expect(['@firebase/util', 'esbuild', 'fsevents', 'protobufjs']).to.include.members(
      scripted.map((path) => path.split('node_modules/').at(-1)),
    );
  });

  it('indexes nothing by default, and gives every expiring collection a TTL policy', () => {
    const { fieldOverrides } = json('firestore.indexes.json');
    const groupsWhere = (test) => fieldOverrides.filter(test).map((field) => field.collectionGroup);
    expect(
      groupsWhere((field) => field.fieldPath === '*' && field.indexes.length === 0),
    ).to.have.members(collections);

    const expiring = Object.entries(json('functions/test/fixtures/format-1.json'))
      .filter(([, data]) => data.deleteAt)
      .map(([path]) => path.split('/')[0]);
    expect(groupsWhere((field) => field.ttl)).to.have.members([
      ...new Set(expiring),
      'deliveries',
      'identities',
      'links',
    ]);
  });

  it('has no index on a document that an order or a payment writes, but that of the pages', () => {
    const { indexes, fieldOverrides } = json('firestore.indexes.json');
    const indexed = [...indexes, ...fieldOverrides.filter((field) => field.indexes.length > 0)];
    expect([...new Set(indexed.map((index) => index.collectionGroup))]).to.have.members([
      'carts',
      'changes',
      'identities',
      'logins',
      'orders',
      'pages',
      'payments',
      'revocations',
    ]);
  });

  it('shows no POST without a length, which Google would refuse', () => {
    const docs = readdirSync(join(packageRoot, 'docs'), { recursive: true }).filter((name) =>
      name.endsWith('.md'),
    );
    const lines = docs.flatMap((name) => read(`docs/${name}`).split('\n'));
    expect(
      lines.filter((line) => /-X (POST|PATCH)/.test(line) && !line.includes(' -d ')),
    ).to.deep.equal([]);
  });

  it('documents every route and error', () => {
    const api = read('docs/reference/api.md').replace(/ +/g, ' ');
    for (const { method, path } of routesOf(features))
      expect(api).to.include(`\`${method} ${path}\``);
    const codes = read('docs/reference/errors.md').replace(/ +/g, ' ');
    for (const [code, { status, zh }] of Object.entries(errors)) {
      expect(codes).to.include(`| ${status} | \`${code}\` | ${zh} |`);
    }
  });

  it('documents every collection and parameter', () => {
    for (const name of collections)
      expect(read('docs/internals/storage.md')).to.include(`| \`${name}/`);
    for (const name of Object.keys(defaults))
      expect(read('docs/reference/settings.md')).to.include(`| \`${name}\``);
  });
});
