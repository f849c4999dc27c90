import { spawnSync } from 'node:child_process';
import { hash } from 'node:crypto';
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { isAlive } from '../local/registry.js';
import { dataDir, packageRoot, shownPath } from '../paths.js';
import { UserError } from '../user-error.js';

/** Holds the lock file, which gives the version and the hash of every package. */
const pinnedDir = join(packageRoot, 'scripts/firebase-cli');
const unfinished = /^unfinished-(\d+)$/;

/** The folder that has the pinned Firebase CLI in its node_modules. Fetches it if it is not there. */
export function fetchedCliDir(): string {
  const home = join(dataDir(), 'firebase-cli');
  const lock = readFileSync(join(pinnedDir, 'package-lock.json'));
  const name = hash('sha256', lock).slice(0, 12);
  const dir = join(home, name);
  if (existsSync(dir)) return dir;

  console.error(`Fetching the Firebase CLI from npm into ${shownPath(home)}. This is needed once…`);
  // It gets its name only when it is whole, so a fetch that is cut off is never taken for one.
  const workDir = join(home, `unfinished-${process.pid}`);
  try {
    cpSync(pinnedDir, workDir, { recursive: true });
    install(workDir);
    renameSync(workDir, dir);
  } catch (error) {
    // Another command may have fetched it meanwhile.
    if (!existsSync(dir)) throw error;
  } finally {
    rmSync(workDir, { recursive: true, force: true });
  }
  for (const other of readdirSync(home)) {
    const fetcher = unfinished.exec(other)?.[1];
    const isWanted = other === name || (fetcher && isAlive(Number(fetcher)));
    if (!isWanted) rmSync(join(home, other), { recursive: true, force: true });
  }
  return dir;
}

function install(cwd: string): void {
  const flags = ['--ignore-scripts', '--omit=optional', '--no-audit', '--no-fund', '--no-global'];
  const { status, error } = spawnSync('npm', ['ci', ...flags, '--loglevel=error', '--prefix=.'], {
    cwd,
    // To stderr, so that the CLI's own output can be piped.
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
  });
  if (status === 0) return;
  throw new UserError(
    error
      ? `The Firebase CLI is fetched with npm, which cannot be run: ${error.message}`
      : 'The Firebase CLI could not be fetched. Check the connection to npm, and run this again.',
  );
}
