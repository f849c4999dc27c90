import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { functionsDir, isClone, shownPath, withManualPaths } from '../paths.js';
import { UserError } from '../user-error.js';
import {
  ConfigError,
  defaults,
  mailNames,
  otherCpus,
  readConfig,
  turnstileNames,
} from '#functions/config';
import { isDeployed } from './functions.js';
import { settingsFile } from './project-dir.js';
import { readSecrets, type Secrets } from './secrets.js';

/** What many new projects may use in one region. */
const usualCpuQuota = 20;

type Settings = Record<string, string | undefined>;

const textOf = (file: string): string => (existsSync(file) ? readFileSync(file, 'utf8') : '');

export function readSettings(project: string): Settings {
  const files = [...(isClone ? [join(functionsDir, '.env')] : []), settingsFile(project)];
  return parseEnv(files.map(textOf).join('\n'));
}

export function settingOf(project: string, name: keyof typeof defaults): string {
  return readSettings(project)[name] || String(defaults[name]);
}

/** From another folder, a deploy would put every parameter back, and so turn off cards and mail. */
function checkFolder(project: string): void {
  if (isClone || existsSync(settingsFile(project)) || !isDeployed(project)) return;
  throw new UserError(
    `Not deployed: ${project} has a shop, but its parameters are not in this folder. Run this where ` +
      `you deployed before, or copy them to ${shownPath(settingsFile(project))}; a clone has them in ` +
      `functions/.env.${project}. To use the defaults, make that file empty.`,
  );
}

/** Reads the settings as the deployed function will, so that a mistake stops the deploy instead. */
export function checkSettings(project: string): Secrets {
  checkFolder(project);
  const settings = readSettings(project);
  for (const [name, page] of [
    [mailNames.smtpUrl, 'docs/mail.md'],
    [turnstileNames.secretKey, 'docs/turnstile.md'],
  ] as const) {
    if (!settings[name]) continue;
    const file = shownPath(settingsFile(project)) + (isClone ? ' or functions/.env' : '');
    throw new UserError(
      `Not deployed: take ${name} out of ${file}, and store it as a secret. ` +
        `${withManualPaths(page)} says how.`,
    );
  }
  const secrets = readSecrets(project, settings);
  try {
    readConfig({ GCLOUD_PROJECT: project, ...secrets.values, ...settings });
  } catch (error) {
    throw error instanceof ConfigError ? new UserError(`Not deployed: ${error.message}.`) : error;
  }
  if (settings.SHOP_TURNSTILE === 'on' && !settings[turnstileNames.siteKey]) {
    throw new UserError(`Not deployed: SHOP_TURNSTILE=on needs ${turnstileNames.siteKey} too.`);
  }
  const apiCpus =
    Number(settingOf(project, 'SHOP_CPU')) * Number(settingOf(project, 'SHOP_MAX_INSTANCES'));
  const cpus = Object.values(otherCpus).reduce((sum, more) => sum + more, apiCpus);
  const fits =
    cpus <= usualCpuQuota ? '' : ` Many projects may use only ${usualCpuQuota}: check the quota.`;
  console.log(`The functions can use up to ${cpus} CPUs.${fits}`);
  if (!secrets.values[mailNames.smtpUrl]) {
    console.log(
      withManualPaths('The shop will send no mail. docs/mail.md says how to turn it on.'),
    );
  }
  return secrets;
}

/** Without a terminal the CLI will not fall back on a parameter's default. */
export function saveDefaults(project: string): void {
  const given = readSettings(project);
  const missing = Object.entries(defaults).filter(([name]) => given[name] === undefined);
  if (missing.length > 0) saveSettings(project, Object.fromEntries(missing));
}

/** Keeps the file's other lines as they are. */
export function saveSettings(project: string, settings: Record<string, string | number>): void {
  const file = settingsFile(project);
  const isReplaced = (line: string): boolean =>
    Object.keys(parseEnv(line)).some((name) => name in settings);
  const kept = textOf(file)
    .trimEnd()
    .split('\n')
    .filter((line) => !isReplaced(line));
  const added = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  writeFileSync(file, `${[...kept, ...added].join('\n').trimStart()}\n`);
}
