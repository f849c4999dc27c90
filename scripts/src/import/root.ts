import { password as askPassword } from '@inquirer/prompts';
import { developmentRootPassword, rootId, rootUsername } from '#functions/shop';
import { existingUsers, type Reads } from '#functions/store';
import type { UserRow } from '#functions/imports';
import { UserError } from '../user-error.js';

export const rootPasswordVariable = 'RUSH_SHOP_ROOT_PASSWORD';

const defaultRoot = {
  line: 0,
  id: rootId,
  username: rootUsername,
  password: developmentRootPassword,
  balance: 0,
};

function isAcceptable(password: string): boolean {
  return password !== '' && password !== developmentRootPassword;
}

/**
 * The rows to import, with root's as it should be. Every shop gets a root, and a real project
 * never gets the development password.
 */
export async function withRoot(
  reads: Reads,
  rows: readonly UserRow[],
  isReal: boolean,
): Promise<UserRow[]> {
  const inFile = rows.find((row) => row.id === rootId);
  const others = rows.filter((row) => row.id !== rootId);
  const root = inFile ?? defaultRoot;
  const given = process.env[rootPasswordVariable];
  const usable = (password: string): boolean => !isReal || isAcceptable(password);
  const using = (password: string): UserRow[] => [{ ...root, password }].concat(others);

  if (given && usable(given)) return using(given);
  if (!given) {
    if (inFile && usable(inFile.password)) return using(inFile.password);
    if ((await existingUsers(reads, [defaultRoot])).byId[0]) return others;
    if (!isReal) return using(root.password);
    if (process.stdin.isTTY) return using(await promptForPassword());
  }
  throw new UserError(
    `A real project cannot have root's default password. Set ${rootPasswordVariable} to another, ` +
      'or run this in a terminal to be asked. Nothing was written.',
  );
}

async function promptForPassword(): Promise<string> {
  const onStderr = { output: process.stderr };
  const validate = (text: string): true | string => isAcceptable(text) || 'Choose another.';
  const password = await askPassword({ message: 'A password for root:', validate }, onStderr);
  await askPassword(
    { message: 'Again:', validate: (text) => text === password || 'They differ.' },
    onStderr,
  );
  return password;
}
