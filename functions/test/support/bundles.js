// A run starts hundreds of processes, and each would spend a second finding and compiling a thousand
// modules. So most run a bundle of the same code. The Functions emulator, `npm start` and the
// instances of `rush-shop start` run it as it is shipped.
import { hash } from 'node:crypto';
import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cacheDir } from '../../../scripts/dev/lib/checks/tools.js';
import { packageRoot } from '../../../scripts/lib/paths.js';
import { writeWhole } from './load-bundle.cjs';

const entries = {
  function: 'functions/test/support/function.js',
  cli: 'scripts/lib/cli/main.js',
};
const outdir = join(cacheDir, 'bundles');
const entryOf = (name) => join(outdir, `${name}.cjs`);
const isWorker = process.env.MOCHA_WORKER_ID !== undefined;

/** Our modules find files beside themselves, so each keeps its own address. */
const asScripts = {
  name: 'as-scripts',
  setup(bundler) {
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) => {
      if (path.startsWith(join(packageRoot, 'node_modules'))) return undefined;
      const meta = JSON.stringify({ url: pathToFileURL(path), dirname: dirname(path) });
      const contents = readFileSync(path, 'utf8')
        .replaceAll('import.meta', `(${meta})`)
        // A script cannot await, and this is a program's last statement.
        .replace(/^await runMain/m, 'runMain');
      return { contents };
    });
  },
};

async function build(name) {
  const esbuild = await import('esbuild');
  const bundle = join(outdir, `${name}.js`);
  const { outputFiles } = await esbuild.build({
    entryPoints: [join(packageRoot, entries[name])],
    bundle: true,
    minifyWhitespace: true,
    legalComments: 'none',
    lineLimit: 200,
    format: 'cjs',
    platform: 'node',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(bundle)) },
    // The first is native, and in an instance Functions Framework has loaded the second already.
    external: ['@node-rs/argon2', ...(name === 'function' ? ['express'] : [])],
    plugins: [asScripts],
    logLevel: 'error',
    write: false,
  });
  const [{ text }] = outputFiles;
  const script = `(function (module, require, __filename, __dirname) {\n${text}})`;
  const [loader, loaded] = [join(import.meta.dirname, 'load-bundle.cjs'), bundle].map((path) =>
    JSON.stringify(path),
  );
  mkdirSync(outdir, { recursive: true });
  writeWhole(bundle, `// ${hash('sha256', script)}\n${script}`);
  writeWhole(entryOf(name), `module.exports = require(${loader}).loadBundle(${loaded});`);
}

const built = {};

/** The path of a bundle, made anew for each run. Workers use what the main process has made. */
export async function getBundle(name) {
  if (!isWorker) await (built[name] ??= build(name));
  return entryOf(name);
}

export const buildBundles = () => Promise.all(Object.keys(entries).map(getBundle));
