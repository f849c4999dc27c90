import { copyFileSync, existsSync, mkdirSync, readdirSync, renameSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { packageRoot, userPath } from '#cli/paths.js';
import { UserError } from '#cli/user-error.js';
import { checkOut } from '../bench/versions.js';
import { cacheDir } from '../checks/tools.js';
import { bareEnvironment, runIn, userEnvironment } from './as-user.js';

const maxShare = 1 / 3;

/** Of a folder that has been built. Returns the file's path. */
export function pack(dir: string, destination: string): string {
  const flags = ['--silent', '--ignore-scripts', '--pack-destination', destination];
  mkdirSync(destination, { recursive: true });
  return join(destination, runIn(dir, ['npm', 'pack', ...flags]));
}

/** `baseline` is a packed file, or a commit, which is built and packed only once. */
function packedBaseline(baseline: string, scratch: string): string {
  if (baseline.endsWith('.tgz')) return resolve(userPath(baseline));
  const commit = runIn(packageRoot, ['git', 'rev-parse', '--verify', '--end-of-options', baseline]);
  const kept = join(cacheDir, `packed-${commit}.tgz`);
  if (!existsSync(kept)) {
    mkdirSync(cacheDir, { recursive: true });
    copyFileSync(pack(checkOut(commit), scratch), `${kept}.part`);
    renameSync(`${kept}.part`, kept);
  }
  return kept;
}

function timeInstall(name: string, file: string, scratch: string, env: NodeJS.ProcessEnv): number {
  const dir = join(scratch, 'app');
  mkdirSync(dir, { recursive: true });
  const startedAtMs = performance.now();
  runIn(dir, ['npm', 'install', '--prefix', '.', '--cache', join(scratch, 'cache'), file], env);
  const seconds = (performance.now() - startedAtMs) / 1_000;

  const bytes = readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .reduce((sum, entry) => sum + statSync(join(entry.parentPath, entry.name)).size, 0);
  const hasRe2 = existsSync(join(dir, 'node_modules/re2/build/Release/re2.node'));
  const size = `${Math.round(bytes / 1e6)} MB${hasRe2 ? ', with re2 built' : ''}`;
  console.log(`  ${name}: ${seconds.toFixed(1)} s, ${size}`);
  return seconds;
}

/**
 * Each has an empty npm cache. Ours goes first, so a cache on the way can only help the baseline.
 * A baseline that compiles here may find a built file on another network, so it is also timed with
 * no compiler, which leaves only its download and unpacking.
 */
export function checkInstallTime(scratch: string, packed: string, baseline: string): void {
  const theirs = packedBaseline(baseline, scratch);
  if (!existsSync(theirs)) throw new UserError(`There is no file ${theirs}.`);
  const [bare, whole] = [bareEnvironment(join(scratch, 'bin')), userEnvironment()];
  const ours = timeInstall('This version, with no compiler', packed, join(scratch, 'ours'), bare);
  const share = ours / timeInstall('The baseline', theirs, join(scratch, 'theirs'), whole);
  const shareOfBare =
    ours / timeInstall('The baseline, with no compiler', theirs, join(scratch, 'bare'), bare);
  console.log(
    `  The install takes ${share.toFixed(2)} of the baseline's time, ` +
      `and ${shareOfBare.toFixed(2)} of its time with no compiler`,
  );
  if (share > maxShare) throw new UserError('That is more than a third.');
}
