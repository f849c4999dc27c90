import { useEffect, useRef, useState } from 'preact/hooks';
import { maxUploadMiB } from '../../lib/features/imports/model.js';
import type { PartDone, Preview } from '../../lib/features/imports/schemas.js';
import { sendPatiently } from '../common/api.js';
import { longReadMs } from '../common/http.js';
import { useSettled } from '../common/use-settled.js';

export interface ChosenFile {
  readonly name: string;
  readonly bytes: Blob;
}

/** A copy, so that each check is of the same bytes, even if the file is saved again meanwhile. */
export async function copyOf(file: File): Promise<ChosenFile> {
  const { name, size } = file;
  if (size === 0) throw new Error(`${name} is empty`);
  if (size > maxUploadMiB * 2 ** 20) {
    throw new Error(
      `${name} is over the limit of ${maxUploadMiB} MiB. Split it, or remove columns that the shop does not need`,
    );
  }
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error(`${name} cannot be read. Choose a file, and not a folder`);
  });
  return { name, bytes: new Blob([bytes]) };
}

async function post<Reply>(path: string, body: object): Promise<Reply> {
  const call = { method: 'POST', body, timeoutMs: longReadMs } as const;
  return JSON.parse((await sendPatiently(`admin/imports/${path}`, call)).text) as Reply;
}

/** It needs no key, since a part that is sent twice is written once. */
export function sendPart(part: string): Promise<PartDone> {
  return post('parts', { part });
}

interface Checked {
  /** Stays while the next is fetched, so that the controls keep their place and the focus. */
  readonly preview?: Preview;
  readonly error?: Error;
  readonly isStale: boolean;
  readonly again: () => void;
}

/** One request at a time, since each carries the whole file. Only the newest query is waited for. */
export function usePreview({ bytes }: ChosenFile, query: string): Checked {
  const [tries, setTries] = useState(0);
  const [state, setState] = useState<{ key?: string; preview?: Preview; error?: Error }>({});
  const settled = useSettled(query);
  const last = useRef<Promise<unknown>>(Promise.resolve());
  useEffect(() => {
    const key = `${tries} ${settled}`;
    let isWanted = true;
    const ask = (): Promise<void> =>
      post<Preview>(`preview?${settled}`, bytes).then(
        (preview) => void (isWanted && setState({ key, preview })),
        (error: Error) => void (isWanted && setState((old) => ({ ...old, key, error }))),
      );
    last.current = last.current.then(() => (isWanted ? ask() : undefined));
    return () => void (isWanted = false);
  }, [settled, tries]);
  const isStale = state.key !== `${tries} ${query}`;
  const error = isStale ? undefined : state.error;
  return { preview: state.preview, error, isStale, again: () => setTries(tries + 1) };
}
