import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataDir } from '../paths.js';
import { UserError } from '../user-error.js';
import type { Emulators } from './environment.js';

/** How other commands find a shop that `start` is running from the same folder. */
export interface RunningShop extends Emulators {
  readonly pid: number;
  /** The first of the API's ports. */
  readonly port: number;
  /** Left out by versions that could run only one. */
  readonly instances?: number;
  readonly url: string;
  readonly ephemeral: boolean;
  readonly usersFile?: string;
}

const folderPrefix = 'run-';

export function portsOf({
  port,
  instances = 1,
}: Pick<RunningShop, 'port' | 'instances'>): number[] {
  return Array.from({ length: instances }, (_, n) => port + n);
}

export function scratchDirOf(pid: number): string {
  return join(dataDir(), `${folderPrefix}${pid}`);
}

export function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

export function register(shop: RunningShop): void {
  mkdirSync(scratchDirOf(shop.pid), { recursive: true });
  writeFileSync(join(scratchDirOf(shop.pid), 'shop.json'), JSON.stringify(shop));
}

/** Also clears away what shops that were killed have left. */
export function runningShops(): RunningShop[] {
  const names = existsSync(dataDir()) ? readdirSync(dataDir()) : [];
  return names.flatMap((name) => {
    if (!name.startsWith(folderPrefix)) return [];
    const pid = Number(name.slice(folderPrefix.length));
    if (!isAlive(pid)) rmSync(scratchDirOf(pid), { recursive: true, force: true });
    const file = join(scratchDirOf(pid), 'shop.json');
    return existsSync(file) ? [JSON.parse(readFileSync(file, 'utf8')) as RunningShop] : [];
  });
}

export function findRunningShop(port: number | undefined): RunningShop {
  const shops = runningShops().filter((shop) => port === undefined || portsOf(shop).includes(port));
  const [shop, another] = shops;
  if (!shop) {
    throw new UserError(
      `No local shop is running from this folder${port ? ` on port ${port}` : ''}. ` +
        'Run `rush-shop start` here first, or name a real project with --project.',
    );
  }
  if (another) {
    const ports = shops.map((each) => each.port).join(', ');
    throw new UserError(`Local shops are running on ports ${ports}. Name one with --port.`);
  }
  if (!shop.firestoreHost)
    throw new UserError('The local shop is still starting. Try again shortly.');
  return shop;
}
