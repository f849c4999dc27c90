import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { portClaimsName } from '#cli/local/environment.js';
import { findEmulatorJar } from '#cli/local/firestore-jar.js';
import { runMain } from '#cli/user-error.js';
import { isUnitTest, testFiles } from '../checks/test-files.js';
import { cacheDir, runAloud, runAside, type Tool } from '../checks/tools.js';

/** A suite waits for about as long as it computes. Past the cap, the one emulator is the limit. */
const workers = Math.min(2 * availableParallelism(), 8);

const javaOptions = [
  // Each emulator lives too short a time for Java's second compiler to repay its work.
  '-XX:TieredStopAtLevel=1',
  '-XX:ParallelGCThreads=1',
  '-Xms512m',
  ...(process.platform === 'linux' ? ['-XX:+UseTransparentHugePages'] : []),
];

const staticChecks: Tool[] = [
  ['oxlint', '--deny-warnings'],
  ['knip'],
  ['oxfmt', '--check'],
  ['tsc', '-p', 'functions/pages', '--noEmit'],
];

function mocha(args: string[]): Promise<boolean> {
  return runAloud(['mocha', '--reporter', './functions/test/support/reporter.cjs', ...args]);
}

/** The static checks run beside the tests, and report after them. */
async function checkAll(isQuick: boolean): Promise<boolean> {
  // This one writes what the tests run, so it cannot run beside them.
  const built = await runAside(['tsc', '-b', 'scripts/dev'], { yields: false });
  const checking = staticChecks.map((tool) => runAside(tool, { yields: !isQuick }));
  const passed = await mocha(
    isQuick ? testFiles().filter(isUnitTest) : ['--parallel', `--jobs=${workers}`, ...testFiles()],
  );
  const checks = [built, ...(await Promise.all(checking))];
  for (const { output } of checks) process.stdout.write(output);
  return passed && checks.every(({ ok }) => ok);
}

/** `--quick` leaves out what needs an emulator or a browser. Other arguments are for mocha alone. */
await runMain(async () => {
  const args = process.argv.slice(2);
  const isQuick = args.includes('--quick');
  const forMocha = args.filter((arg) => arg !== '--quick');
  if (!isQuick) process.env.FIRESTORE_EMULATOR_JAR = await findEmulatorJar();

  const dir = mkdtempSync(join(tmpdir(), 'rush-shop-run-'));
  const countsFile = join(dir, 'counts.json');
  Object.assign(process.env, {
    MOCHA_COUNTS_FILE: countsFile,
    [portClaimsName]: dir,
    // A run starts hundreds of processes, which all load the same modules.
    NODE_COMPILE_CACHE: join(cacheDir, 'compiled'),
    // The cores are all busy, so more threads to compile and collect on only get in the way.
    NODE_OPTIONS: `--v8-pool-size=1 ${process.env.NODE_OPTIONS ?? ''}`,
    JDK_JAVA_OPTIONS: `${javaOptions.join(' ')} ${process.env.JDK_JAVA_OPTIONS ?? ''}`,
  });

  if (!(await (forMocha.length > 0 ? mocha(forMocha) : checkAll(isQuick)))) {
    console.log('A check above failed.');
    process.exitCode = 1;
  }
  if (existsSync(countsFile)) {
    const { passes, failures } = JSON.parse(readFileSync(countsFile, 'utf8')) as Record<
      string,
      number
    >;
    console.log(`${passes} passed, ${failures} failed`);
  }
  rmSync(dir, { recursive: true });
});
