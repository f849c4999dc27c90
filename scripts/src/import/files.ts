import {
  ImportRefused,
  readItems,
  readUsers,
  type Files,
  type GivenFile,
  type ReadOptions,
} from '#functions/imports';
import { userPath } from '../paths.js';
import { loadBytes } from './load.js';
import { readMaps } from './maps.js';

export interface FileOptions extends Omit<ReadOptions, 'map'> {
  /** Each is FIELD=HEADING. */
  readonly map?: readonly string[];
  readonly users?: string;
  readonly items?: string;
}

export async function openFile(name: string): Promise<GivenFile> {
  return { name, bytes: await loadBytes(name) };
}

/** Checks both files whole, and throws with the problems of both. */
export async function readFiles(
  options: FileOptions,
  shopCurrency: string | null = null,
): Promise<Files> {
  const currency = options.currency ?? shopCurrency;
  const given = (['users', 'items'] as const).filter((kind) => options[kind] !== undefined);
  const maps = readMaps(options.map ?? [], given);
  const users =
    options.users === undefined
      ? undefined
      : await readUsers(await openFile(userPath(options.users)), {
          ...options,
          currency,
          map: maps.users,
        });
  const items =
    options.items === undefined
      ? undefined
      : await readItems(await openFile(userPath(options.items)), {
          ...options,
          currency,
          map: maps.items,
        });
  const count = (users?.problemCount ?? 0) + (items?.problemCount ?? 0);
  if (count > 0)
    throw new ImportRefused([...(users?.problems ?? []), ...(items?.problems ?? [])], count);
  return { users, items, currency };
}
