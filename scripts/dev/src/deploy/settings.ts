import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEnv } from 'node:util';
import { functionsDir } from '#cli/paths.js';
import { UserError } from '#cli/user-error.js';
import {
  ConfigError,
  defaults,
  mailNames,
  optionalSecrets,
  otherCpus,
  readConfig,
  secretName,
  turnstileNames,
} from '#functions/config';
import { firebase } from './firebase-cli.js';

/** What many new projects may use in one region. */
const usualCpuQuota = 20;

type Settings = Record<string, string | undefined>;

const textOf = (file: string): string => (existsSync(file) ? readFileSync(file, 'utf8') : '');

export function readSettings(project: string): Settings {
  const files = ['.env', `.env.${project}`].map((name) => join(functionsDir, name));
  return parseEnv(files.map(textOf).join('\n'));
}

export function settingOf(project: string, name: keyof typeof defaults): string {
  return readSettings(project)[name] || String(defaults[name]);
}

/** Reads the settings as the deployed function will, so that a mistake stops the deploy instead. */
export function checkSettings(project: string): void {
  const settings = readSettings(project);
  if (settings[mailNames.smtpUrl]) {
    throw new UserError(
      `Not deployed: ${mailNames.smtpUrl} holds a password, so take it out of functions/.env and ` +
        'store it as a secret. docs/mail.md says how.',
    );
  }
  if (settings[turnstileNames.secretKey]) {
    throw new UserError(
      `Not deployed: take ${turnstileNames.secretKey} out of functions/.env, and store it as a ` +
        'secret. docs/turnstile.md says how.',
    );
  }
  const secrets = [secretName, ...optionalSecrets(settings)].map((name) => {
    const secret = firebase(project, ['functions:secrets:access', name]);
    if (secret.status === 0) return [name, secret.stdout] as const;
    const command = `npx firebase functions:secrets:set ${name} --project ${project}`;
    const made = `openssl rand -hex 32 | ${command} --data-file -`;
    throw new UserError(
      `The secret ${name} is not set. Run:\n  ${name === secretName ? made : command}`,
    );
  });
  try {
    readConfig({ GCLOUD_PROJECT: project, ...Object.fromEntries(secrets), ...settings });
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
  const hasMail = secrets.some(([name]) => name === mailNames.smtpUrl);
  if (!hasMail) console.log('The shop will send no mail. docs/mail.md says how to turn it on.');
}

/** Without a terminal the CLI will not fall back on a parameter's default. */
export function saveDefaults(project: string): void {
  const given = readSettings(project);
  const missing = Object.entries(defaults).filter(([name]) => given[name] === undefined);
  if (missing.length > 0) saveSettings(project, Object.fromEntries(missing));
}

/** Keeps the file's other lines as they are. */
export function saveSettings(project: string, settings: Record<string, string | number>): void {
  const file = join(functionsDir, `.env.${project}`);
  const isReplaced = (line: string): boolean =>
    Object.keys(parseEnv(line)).some((name) => name in settings);
  const kept = textOf(file)
    .trimEnd()
    .split('\n')
    .filter((line) => !isReplaced(line));
  const added = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  writeFileSync(file, `${[...kept, ...added].join('\n').trimStart()}\n`);
}
