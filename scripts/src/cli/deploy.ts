import { spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { firebase } from '../deploy/firebase-cli.js';
import { checkForcedDeploy, onlyOurs } from '../deploy/functions.js';
import { defaultSiteOf, saveHostingSettings, writeHostingConfig } from '../deploy/hosting.js';
import { linkSettings, projectDir, settingsFile, stage } from '../deploy/project-dir.js';
import { storeNewKey } from '../deploy/secrets.js';
import { checkSettings, saveDefaults, settingOf } from '../deploy/settings.js';
import { publicAccessRemedy } from '../doctor/checks.js';
import { confirm } from '../output.js';
import { isClone, packageRoot, shownPath, withManualPaths } from '../paths.js';
import { UserError } from '../user-error.js';
import { projectId } from './target.js';

interface Options {
  readonly project?: string;
  readonly check?: boolean;
  readonly hosting?: boolean;
  readonly yes?: boolean;
}

function cloneDefault(): string | undefined {
  const text = readFileSync(join(packageRoot, '.firebaserc'), 'utf8');
  return (JSON.parse(text) as { projects?: { default?: string } }).projects?.default;
}

function chooseProject(given: string | undefined): string {
  const project = given ?? (isClone ? cloneDefault() : undefined);
  if (project && !project.startsWith('demo-')) return project;
  throw new UserError('Name a real Firebase project with --project ID.');
}

function checkProject(project: string, mayAsk: boolean): void {
  const isReached = (): boolean =>
    firebase(project, ['firestore:databases:get', '(default)']).status === 0;
  if (isReached()) return;
  // For someone who is signed in already, this only says as whom.
  if (mayAsk && firebase(project, ['login'], { stdio: 'inherit' }).status === 0 && isReached())
    return;
  throw new UserError(
    `Cannot reach the Firestore database of ${project}. Sign in with \`npx rush-shop firebase login\`, ` +
      'and see that the project has a default database.',
  );
}

function checkBuild(project: string): void {
  const entry = join(projectDir(project), 'functions/lib/index.js');
  const { status, stderr } = spawnSync(process.execPath, [entry], { encoding: 'utf8' });
  if (status !== 0) throw new UserError(`The built functions do not load:\n${stderr}`);
}

async function run(options: Options): Promise<void> {
  const project = chooseProject(options.project);
  stage(project);
  checkBuild(project);
  checkProject(project, process.stdin.isTTY && !options.yes && !options.check);
  const secrets = checkSettings(project);
  const site = options.hosting ? defaultSiteOf(project) : undefined;
  console.log(
    secrets.hasNewKey
      ? `The build and the project ${project} are in order. The deploy will make its signing key.`
      : `The build, the project ${project} and its secret are in order.`,
  );
  if (options.check) return;

  const andSite = site ? `, and replace whatever is at ${site}.web.app` : '';
  await confirm(
    `Deploy the functions, rules, indexes and TTL policies to ${project}${andSite}?`,
    options,
  );
  linkSettings(project);
  if (secrets.hasNewKey) storeNewKey(project, secrets);
  if (site) saveHostingSettings(project, site);
  if (options.yes) deployUnasked(project);
  else deploy(project, ['--only', `firestore,${onlyOurs}`]);
  if (site) {
    const config = writeHostingConfig(project, site);
    deploy(project, ['--only', 'hosting', '--config', config, '--non-interactive']);
  }
  console.log(nextSteps(project, site));
}

function nextSteps(project: string, site: string | undefined): string {
  const url = site
    ? `https://${site}.web.app`
    : `https://${settingOf(project, 'SHOP_REGION')}-${project}.cloudfunctions.net/api`;
  return `
Deployed. Buyers go to ${url}/shop/
Keep ${shownPath(settingsFile(project))}: the next deploy reads its parameters there.

If the shop is new, choose root's password:
  gcloud auth application-default login
  gcloud auth application-default set-quota-project ${project}
  npx rush-shop init --project ${project}
Then sign in as root at ${url}/console/, which leads through the rest.

To check it from outside:
  npx rush-shop doctor ${url}`;
}

function deploy(project: string, flags: string[]): void {
  const startedAtMs = Date.now();
  if (firebase(project, ['deploy', ...flags], { stdio: 'inherit' }).status === 0) return;
  const remedy = wasRefusedByPolicy(project, startedAtMs)
    ? publicAccessRemedy
    : withManualPaths('docs/deploy.md lists the APIs and roles that it needs.');
  throw new UserError(`The deploy failed. ${remedy}`);
}

/** The CLI gives Google's reason only in the log that it leaves after a failure. */
function wasRefusedByPolicy(project: string, sinceMs: number): boolean {
  const log = join(projectDir(project), 'firebase-debug.log');
  if ((statSync(log, { throwIfNoEntry: false })?.mtimeMs ?? 0) < sinceMs) return false;
  return /permitted customer|allowedPolicyMember/.test(readFileSync(log, 'utf8'));
}

function deployUnasked(project: string): void {
  const { hasNeighbours } = checkForcedDeploy(project, settingOf(project, 'SHOP_REGION'));
  if (hasNeighbours) {
    console.log(
      'Other functions share the image repository. If it has no clean-up policy, the Firebase CLI ' +
        'gives it one, which removes build images after a day; running functions do not need them.',
    );
  }
  saveDefaults(project);
  // Never forced, which would delete the indexes that are not ours.
  deploy(project, ['--only', 'firestore', '--non-interactive']);
  deploy(project, ['--only', onlyOurs, '--non-interactive', '--force']);
}

export const deployCommand = new Command('deploy')
  .summary('deploy the shop to a Firebase project')
  .description(
    'Checks the build, the project, its parameters and its secrets, and then deploys. With no clone, ' +
      'the first run fetches the Firebase CLI, and the parameters are kept in rush-shop.ID.env in this folder.',
  )
  .option('--project <id>', "the Firebase project; in a clone, by default .firebaserc's", projectId)
  .option('--check', 'only check')
  .option('--hosting', "also serve the shop through Firebase Hosting's CDN")
  .option('--yes', 'do not ask')
  .action(run);
