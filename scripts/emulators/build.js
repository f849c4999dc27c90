// Bundles the Auth and Functions emulators out of the Firebase CLI, so that the package can run them
// without the CLI's six hundred dependencies. src/local/emulators.ts starts them.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { noticesOf } from '../../functions/pages/notices.js';

const here = fileURLToPath(new URL('.', import.meta.url));
const outdir = join(here, '../lib/emulators');
const require = createRequire(import.meta.url);
const cliDir = join(dirname(require.resolve('firebase-tools/package.json')), 'lib');

/** The CLI's modules that the two emulators run. left-out.cjs takes the place of the others. */
const kept = [
  /^emulator\/(auth|events)\//,
  /^emulator\/functions(Emulator(Runtime|Shared|Utils)?|RuntimeWorker)$/,
  /^emulator\/(adminSdkConfig|constants|dns|emulatorLogger|env|portUtils|registry|types|workQueue)$/,
  /^deploy\/functions\/(validate|runtimes\/supported\/)/,
  /^functions\/(env|events\/)/,
  /^(error|utils)$/,
];
/** Packages that those modules load, and use only for the CLI's other work. */
const unused = /^(chokidar|fs-extra|minimatch|open|ora|portfinder|semver|yaml)$/;

function isLeftOut({ path, importer, resolveDir }) {
  if (!importer.startsWith(cliDir + sep)) return false;
  if (!path.startsWith('.')) return unused.test(path);
  const file = relative(cliDir, require.resolve(resolve(resolveDir, path)));
  const name = file.replaceAll(sep, '/').replace(/\.js$/, '');
  return !kept.some((pattern) => pattern.test(name));
}

const leaveOut = {
  name: 'leave-out',
  setup: (bundler) =>
    bundler.onResolve({ filter: /./ }, (wanted) =>
      isLeftOut(wanted) ? { path: join(here, 'left-out.cjs') } : undefined,
    ),
};

const result = await build({
  absWorkingDir: here,
  entryPoints: {
    index: 'exports.cjs',
    // The Functions emulator looks for this name beside itself, and runs it for each function.
    functionsEmulatorRuntime: join(cliDir, 'emulator/functionsEmulatorRuntime.js'),
  },
  outdir,
  bundle: true,
  platform: 'node',
  target: 'node22',
  minifyWhitespace: true,
  lineLimit: 200,
  metafile: true,
  plugins: [leaveOut],
  logLevel: 'error',
});

writeFileSync(join(outdir, 'LICENSES.txt'), noticesOf([result], here));
writeFileSync(join(outdir, 'package.json'), '{ "type": "commonjs" }\n');
