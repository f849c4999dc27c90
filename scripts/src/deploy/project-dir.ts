import { appendFileSync, cpSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { dataDir, functionsDir, isClone, packageRoot, resolveModule } from '../paths.js';
import { UserError } from '../user-error.js';

const copied = [
  ...['firestore.rules', 'firestore.indexes.json'],
  ...['lib', 'public', 'package.json', 'package-lock.json'].map((name) => `functions/${name}`),
];

/** The folder with firebase.json, in which the Firebase CLI runs: a clone, or else a staged copy. */
export function projectDir(project: string): string {
  return isClone ? packageRoot : join(dataDir(), 'deploy', project);
}

/** With no clone it is in the user's own folder, where neither an upgrade nor a clean start removes it. */
export function settingsFile(project: string): string {
  return isClone ? join(functionsDir, `.env.${project}`) : resolve(`rush-shop.${project}.env`);
}

const readJson = <T>(file: string): T => JSON.parse(readFileSync(file, 'utf8')) as T;

/** Makes the folder anew from the package. The CLI writes there, and node_modules is no place for that. */
export function stage(project: string): void {
  if (isClone) return;
  const dir = projectDir(project);
  rmSync(dir, { recursive: true, force: true });
  for (const path of copied) cpSync(join(packageRoot, path), join(dir, path), { recursive: true });

  const config = readJson<{ functions: { ignore: string[] }[] }>(
    join(packageRoot, 'firebase.json'),
  );
  const functions = config.functions.map((codebase) => ({
    ...codebase,
    // The package is built already.
    predeploy: undefined,
    // The CLI sends the parameters apart, and would pack their file as a link that leads nowhere.
    ignore: [...codebase.ignore, '.env.*'],
  }));
  writeFileSync(join(dir, 'firebase.json'), JSON.stringify({ ...config, functions }, null, 2));
  linkDependencies(join(dir, 'functions/node_modules'));
}

/** The CLI adds the answers to its questions to this file, so it is the user's own and no copy. */
export function linkSettings(project: string): void {
  if (isClone) return;
  appendFileSync(settingsFile(project), '');
  link(settingsFile(project), join(projectDir(project), `functions/.env.${project}`));
}

/** The CLI loads the functions to learn what they are. It uploads none of this. */
function linkDependencies(modulesDir: string): void {
  const { dependencies } = readJson<{ dependencies: object }>(join(functionsDir, 'package.json'));
  for (const name of Object.keys(dependencies)) {
    const places = resolveModule.paths(name)?.map((dir) => join(dir, name));
    const installed = places?.find((place) => existsSync(place));
    if (!installed) throw new UserError(`${name} is missing. Install rush-shop again.`);
    link(realpathSync(installed), join(modulesDir, name));
  }
}

function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}
