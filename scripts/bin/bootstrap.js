// Plain JavaScript with no dependencies: this runs on Node 20, before anything is installed.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));
const require = createRequire(join(root, 'package.json'));
const sources = [
  'functions/src',
  'functions/pages',
  'scripts/src',
  'scripts/dev/src',
  'scripts/emulators',
].map((dir) => join(root, dir));
const builtStamp = join(root, 'scripts/lib/.built');

function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Output goes to stderr, so that a command's own stdout can be piped. */
function step(command, args, options) {
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) fail(`Failed: ${[command, ...args].join(' ')}`);
}

function isInstalled() {
  const installedLock = join(root, 'node_modules/.package-lock.json');
  if (!existsSync(installedLock)) return false;
  const packagesOf = (file) => JSON.parse(readFileSync(file, 'utf8')).packages;
  const installed = packagesOf(installedLock);
  return Object.entries(packagesOf(join(root, 'package-lock.json'))).every(
    ([path, { version, optional }]) => !path || optional || installed[path]?.version === version,
  );
}

function install() {
  console.error('Installing dependencies…');
  // Nothing we use needs an install script.
  const args = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--loglevel=error'];
  step('npm', args, { shell: process.platform === 'win32' });
}

function isBuilt() {
  if (!existsSync(builtStamp) || !existsSync(join(root, 'functions/public'))) return false;
  const builtAt = statSync(builtStamp).mtimeMs;
  return sources.every((dir) =>
    readdirSync(dir, { recursive: true }).every(
      (file) => statSync(join(dir, file)).mtimeMs < builtAt,
    ),
  );
}

function build() {
  console.error('Building…');
  step(process.execPath, [
    join(root, 'node_modules/@typescript/native/bin/tsc'),
    '-b',
    'scripts/dev',
  ]);
  step(process.execPath, [join(root, 'functions/pages/build.js')]);
  step(process.execPath, [join(root, 'scripts/emulators/build.js')]);
  writeFileSync(builtStamp, '');
}

/** In a checkout, installs and builds whatever is out of date. A package comes ready. */
export function prepare() {
  if (!existsSync(sources[0])) return;
  if (!isInstalled()) install();
  if (!isBuilt()) build();
}

/** An upload's thread is watched with `Worker.getHeapStatistics`, which came in 22.16 and 24. */
export function canRunShop(version) {
  const [major, minor] = version.split('.').map(Number);
  return major >= 24 || (major === 22 && minor >= 16);
}

/** The functions run on Node 22, which is installed as an optional dependency. */
function findNode() {
  const version = process.versions.node;
  if (version.startsWith('22.') && canRunShop(version)) return process.execPath;
  for (const name of Object.keys(require('./package.json').optionalDependencies)) {
    try {
      const manifest = require.resolve(`${name}/package.json`);
      return join(dirname(manifest), require(manifest).bin.node);
    } catch {
      // Another platform's.
    }
  }
  if (canRunShop(version)) return process.execPath;
  return fail('Install the latest Node 22: npm has installed none for this platform.');
}

/** npm and npx pass a signal to the shell that they ran us in, which dies without passing it on. */
function endWithNpm() {
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, 200).unref();
}

export async function launch(script) {
  if (process.env.npm_command) endWithNpm();
  const node = findNode();
  const file = new URL(`../${script}.js`, import.meta.url);
  process.env.PATH = `${dirname(node)}${delimiter}${process.env.PATH}`;
  if (node === process.execPath) return void (await import(file));

  const child = spawn(node, [fileURLToPath(file), ...process.argv.slice(2)], { stdio: 'inherit' });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.on(signal, () => child.kill(signal));
  child.on('exit', (code) => process.exit(code ?? 1));
}
