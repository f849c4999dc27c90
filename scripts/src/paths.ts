import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative, resolve } from 'node:path';

export const packageRoot = resolve(import.meta.dirname, '../..');
export const functionsDir = join(packageRoot, 'functions');
export const sampleUsers = join(packageRoot, 'scripts/sample/users.csv');
export const sampleItems = join(packageRoot, 'scripts/sample/items.csv');
export const dropPictures = join(packageRoot, 'scripts/sample/drop');
export const dropItems = join(packageRoot, 'scripts/sample/drop/items.csv');

export const resolveModule = createRequire(import.meta.url).resolve;

/** Where a local shop keeps everything that it writes. */
export function dataDir(): string {
  return resolve(process.env.RUSH_SHOP_DIR ?? '.rush-shop');
}

/** A save that was cut short leaves the one before it. */
export function hasSavedData(): boolean {
  return ['firestore', 'firestore.last'].some((name) => existsSync(join(dataDir(), name)));
}

/** npm runs a script from the package's root, but the user typed the path where they stood. */
export function userPath(path: string): string {
  const { INIT_CWD, npm_package_json } = process.env;
  const viaOurScript = npm_package_json === join(packageRoot, 'package.json');
  const moved =
    viaOurScript && INIT_CWD && INIT_CWD !== packageRoot && process.cwd() === packageRoot;
  return moved ? resolve(INIT_CWD, path) : path;
}

/** A package has none of the sources. */
export const isClone = existsSync(join(functionsDir, 'src'));

/** A path as the user would type it where they stand. */
export function shownPath(path: string): string {
  const fromHere = relative(resolve(userPath('.')), path);
  return fromHere.startsWith('..') ? path : fromHere;
}

/** Says where each page of the manual that the text names is on this machine. */
export function withManualPaths(text: string): string {
  return text.replace(/\bdocs\/[\w/-]+\.md\b/g, (page) => shownPath(join(packageRoot, page)));
}
