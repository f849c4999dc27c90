import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { parseEnv } from 'node:util';
import { expect } from 'chai';
import { getBundle } from '../../../functions/test/support/bundles.js';
import { packageRoot } from '../../lib/paths.js';
import { listing, skipLoading, standIn } from './stand-in.js';

/** Installs the stand-in for the CLI, and then ends as it is told to. */
const npm = `#!/bin/sh
echo "npm $* with" $(ls) >> "$CALLS"
mkdir -p node_modules/firebase-tools/lib/bin
cp "$STAND_IN" node_modules/firebase-tools/lib/bin/firebase.js
eval "$NPM_ENDS"
`;

describe('rush-shop deploy, with no clone', () => {
  let dir, app, installed, cliHome, staged, settingsFile;
  const read = (...path) => readFileSync(join(...path), 'utf8');

  before(async () => {
    dir = realpathSync(mkdtempSync(join(tmpdir(), 'no-clone-')));
    app = join(dir, 'my shop');
    installed = join(app, 'node_modules/rush-shop');
    cliHome = join(app, '.rush-shop/firebase-cli');
    staged = join(app, '.rush-shop/deploy/some-shop');
    settingsFile = join(app, 'rush-shop.some-shop.env');
    const { files } = JSON.parse(read(packageRoot, 'package.json'));
    for (const path of ['package.json', ...files.filter((name) => !name.startsWith('!'))])
      cpSync(join(packageRoot, path), join(installed, path), { recursive: true });
    symlinkSync(join(packageRoot, 'node_modules'), join(installed, 'node_modules'));
    // The bundle knows where the package is by the addresses of its modules.
    const bundle = read((await getBundle('cli')).replace(/\.cjs$/, '.js'));
    const moved = bundle.replaceAll(
      join(packageRoot, 'scripts/lib'),
      join(installed, 'scripts/lib'),
    );
    writeFileSync(join(installed, 'cli.cjs'), `${moved}(module, require, __filename, __dirname)`);
    mkdirSync(join(dir, 'bin'));
    writeFileSync(join(dir, 'bin/npm'), npm, { mode: 0o755 });
    writeFileSync(join(dir, 'stand-in'), standIn);
  });
  after(() => rmSync(dir, { recursive: true }));

  function run(args, env) {
    const [CALLS, STAND_IN] = [join(dir, 'calls'), join(dir, 'stand-in')];
    writeFileSync(CALLS, '');
    const result = spawnSync(process.execPath, [join(installed, 'cli.cjs'), ...args], {
      cwd: app,
      env: {
        PATH: [join(dir, 'bin'), process.env.PATH].join(delimiter),
        ...{ NODE_OPTIONS: skipLoading, CALLS, STAND_IN, SECRET: 'k'.repeat(32), ...env },
      },
      encoding: 'utf8',
    });
    return { ...result, calls: read(CALLS) };
  }
  const deploy = (env) => run(['deploy', '--project', 'some-shop', '--yes'], env);
  const deployed = listing(
    'api@us-central1',
    'accountCreated@us-central1',
    'accountDeleted@us-central1',
  );

  it('never runs a CLI whose fetch failed or was cut off, and then fetches it once', () => {
    const failed = run(['firebase', '--version'], { NPM_ENDS: 'exit 1' });
    expect(failed).to.include({ status: 1, stdout: '' });
    expect(failed.stderr).to.include('could not be fetched');
    const killed = run(['firebase', '--version'], { NPM_ENDS: 'kill -KILL $PPID' });
    expect(killed).to.include({ signal: 'SIGKILL', stdout: '' });

    const { stdout, stderr, calls } = run(['firebase', '--version', 'a b', '--help']);
    expect(stdout).to.equal('the stand-in, given --version,a b,--help\n');
    expect(stderr).to.include('Fetching the Firebase CLI from npm into .rush-shop/firebase-cli');
    expect(calls).to.match(/^npm ci --ignore-scripts .* with .*package-lock\.json/);
    expect(readdirSync(cliHome)).to.have.length(1);
    expect(run(['firebase', 'login'], { FAILING: 'login' })).to.include({
      status: 1,
      calls: 'login\n',
    });
  });

  it("does not reset a deployed shop's parameters from a folder that lacks them", () => {
    const { stderr, calls } = deploy(deployed);
    expect(stderr).to.include('copy them to rush-shop.some-shop.env');
    expect(calls).to.not.match(/^deploy/m);
    expect(existsSync(settingsFile)).to.equal(false);
  });

  it('stages a project whose functions load, and needs no build', () => {
    const { status, stdout, stderr } = deploy({ NODE_OPTIONS: '', ANSWERED: 'SHOP_CPU=2\n' });
    expect(status, stderr).to.equal(0);
    expect(stdout).to.include(' node_modules/rush-shop/docs/mail.md ');
    const { firestore, functions } = JSON.parse(read(staged, 'firebase.json'));
    expect(functions[0]).to.not.have.property('predeploy');
    // Both are links, which lead nowhere once they are uploaded.
    expect(functions[0].ignore).to.include.members(['node_modules', '.env.*']);
    const lock = join(functions[0].source, 'package-lock.json');
    for (const path of [firestore.rules, firestore.indexes, lock, 'functions/public/shop.html'])
      expect(read(staged, path)).to.equal(read(packageRoot, path));
  });

  it("keeps the answers to the CLI's questions, and stages nothing of an older version", () => {
    writeFileSync(join(staged, 'functions/lib/old.js'), '');
    expect(deploy(deployed).status).to.equal(0);
    expect(existsSync(join(staged, 'functions/lib/old.js'))).to.equal(false);
    for (const file of [settingsFile, join(staged, 'functions/.env.some-shop')])
      expect(parseEnv(read(file))).to.include({ SHOP_CPU: '2', SHOP_REGION: 'us-central1' });
  });
});
