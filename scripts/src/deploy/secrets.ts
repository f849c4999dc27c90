import { randomBytes } from 'node:crypto';
import { optionalSecrets, secretName } from '#functions/config';
import { UserError } from '../user-error.js';
import { firebase } from './firebase-cli.js';

export interface Secrets {
  readonly values: Record<string, string>;
  /** The project has no key for signing tokens, and the one in `values` is yet to be stored. */
  readonly hasNewKey: boolean;
}

/** Those that the settings call for. */
export function readSecrets(
  project: string,
  settings: Record<string, string | undefined>,
): Secrets {
  const values: Record<string, string> = {};
  let hasNewKey = false;
  for (const name of [secretName, ...optionalSecrets(settings)]) {
    const { status, stdout, stderr } = firebase(project, ['functions:secrets:access', name]);
    // After any other failure there may be a key, and replacing it would sign everyone out.
    const isAbsent = status !== 0 && /HTTP Error: 404\b/.test(stdout + stderr);
    // The CLI's own notices come first, on the same stream.
    if (status === 0) values[name] = stdout.trimEnd().split('\n').at(-1) ?? '';
    else if (isAbsent && name === secretName) {
      values[name] = randomBytes(32).toString('hex');
      hasNewKey = true;
    } else {
      const command = `npx rush-shop firebase functions:secrets:set ${name} --project ${project}`;
      const problem = isAbsent
        ? `The secret ${name} is not set. Run:`
        : `${(stdout + stderr).trim()}\nThe secret ${name} cannot be read. If it has never been set, run:`;
      throw new UserError(`${problem.trim()}\n  ${command}`);
    }
  }
  return { values, hasNewKey };
}

export function storeNewKey(project: string, { values }: Secrets): void {
  const args = ['functions:secrets:set', secretName, '--data-file', '-', '--non-interactive'];
  const { status, stdout, stderr } = firebase(project, args, { input: values[secretName] });
  if (status !== 0) {
    throw new UserError(`Not deployed: ${secretName} could not be stored.\n${stdout}${stderr}`);
  }
  console.log(`Made a key for signing tokens, and stored it as the secret ${secretName}.`);
}
