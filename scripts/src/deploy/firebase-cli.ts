import { spawnSync, type SpawnSyncOptions, type SpawnSyncReturns } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { isClone, resolveModule } from '../paths.js';
import { fetchedCliDir } from './fetch-cli.js';
import { projectDir } from './project-dir.js';

const script = 'firebase-tools/lib/bin/firebase.js';

/** FIREBASE_BIN names another Firebase CLI than the pinned one. */
export function runCli(args: string[], options: SpawnSyncOptions): SpawnSyncReturns<string> {
  const cli =
    process.env.FIREBASE_BIN ??
    (isClone ? resolveModule(script) : join(fetchedCliDir(), 'node_modules', script));
  // It would suggest an upgrade that has no effect on this copy.
  const env = { ...process.env, NO_UPDATE_NOTIFIER: '1' };
  return spawnSync(process.execPath, [cli, ...args], { ...options, env, encoding: 'utf8' });
}

export function firebase(
  project: string,
  args: string[],
  options: Pick<SpawnSyncOptions, 'stdio' | 'input'> = {},
): SpawnSyncReturns<string> {
  const cwd = projectDir(project);
  mkdirSync(cwd, { recursive: true });
  return runCli([...args, '--project', project], { ...options, cwd });
}
