import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Argument, Command } from 'commander';
import { checkInstallTime, pack } from '../package/install-time.js';
import { checkInstalled } from '../package/installed.js';
import { checkUploaded } from '../package/uploaded.js';
import { packageRoot } from '#cli/paths.js';
import { runMain, UserError } from '#cli/user-error.js';

const titles = {
  packed: 'From npm pack',
  git: 'From a git URL, at the last commit',
  functions: "A clone's functions/ by itself",
  time: 'The time of an install',
};
type Part = keyof typeof titles;

async function run(named: Part[], { baseline }: { baseline?: string }): Promise<void> {
  if (named.includes('time') && !baseline) throw new UserError('Timing needs a --baseline.');
  const parts = new Set<Part>(named.length > 0 ? named : ['packed', 'git', 'functions']);
  if (baseline) parts.add('time');

  const scratch = mkdtempSync(join(tmpdir(), 'pack-'));
  let file: string | undefined;
  const packed = (): string => (file ??= pack(packageRoot, scratch));
  const checks: Record<Part, (dir: string) => unknown> = {
    packed: (dir) => checkInstalled(dir, packed()),
    git: (dir) => checkInstalled(dir, `git+${pathToFileURL(packageRoot).href}`),
    functions: (dir) =>
      checkUploaded(dir, {
        projectDir: packageRoot,
        cliDir: packageRoot,
        buildCommands: [
          ['npm', 'ci'],
          ['npm', 'run', 'build'],
        ],
      }),
    time: (dir) => checkInstallTime(dir, packed(), baseline ?? ''),
  };
  try {
    for (const part of parts) {
      console.log(titles[part]);
      await checks[part](join(scratch, part));
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

const program = new Command('npm run check-package --')
  .description('Installs the package as a user would, with no compiler, and runs all its commands.')
  .addArgument(new Argument('[parts...]', 'by default all but time').choices(Object.keys(titles)))
  .option('--baseline <commit>', "time the install against this commit's, or a packed file's")
  .action(run);

await runMain(() => program.parseAsync());
