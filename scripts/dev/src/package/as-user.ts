import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { packageRoot } from '#cli/paths.js';
import { UserError } from '#cli/user-error.js';

/** Without what npm and this checkout have added, so that the machine's own Node is used. */
export function userEnvironment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_|INIT_CWD|NODE$)/.test(name),
  );
  const path = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((dir) => !dir.startsWith(packageRoot));
  return { ...Object.fromEntries(inherited), PATH: path.join(delimiter) };
}

/** With any platform before the name and any version after it, as in x86_64-linux-gnu-gcc-12. */
const buildTool =
  /(^|-)(g?cc|[cg]\+\+|c89|c99|cpp|clang|ld|[cg]?make|ninja|i?python|pyenv)(?![a-z])/;

/** The same, with no compiler, make or Python on the path: `binDir` links to every other program. */
export function bareEnvironment(binDir: string): NodeJS.ProcessEnv {
  const env = userEnvironment();
  const dirs = (env.PATH ?? '').split(delimiter).filter((dir) => existsSync(dir));
  // The first folder to have a name wins.
  const programs = new Map(
    dirs.reverse().flatMap((dir) => readdirSync(dir).map((name) => [name, resolve(dir, name)])),
  );
  mkdirSync(binDir, { recursive: true });
  for (const [name, path] of programs) {
    if (!buildTool.test(name)) symlinkSync(path, join(binDir, name));
  }
  return { ...env, PATH: binDir };
}

export function expectIn(output: string, wanted: RegExp): void {
  if (!wanted.test(output)) throw new UserError(`Expected ${wanted} in:\n${output}`);
}

/** Returns the command's output, and throws if it ends otherwise than expected. */
export function runIn(
  cwd: string,
  command: string[],
  env: NodeJS.ProcessEnv = userEnvironment(),
  expectedStatus: number = 0,
): string {
  const [file = '', ...args] = command;
  const startedAtMs = Date.now();
  const { status, stdout, stderr } = spawnSync(file, args, { cwd, env, encoding: 'utf8' });
  if (status !== expectedStatus)
    throw new UserError(`Failed: ${command.join(' ')}\n${stdout}${stderr}`);
  console.log(`  ${command.join(' ')} (${Math.round((Date.now() - startedAtMs) / 1_000)} s)`);
  return stdout.trim();
}
