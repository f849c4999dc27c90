import { setTimeout as sleep } from 'node:timers/promises';
import { Tokens } from '#functions/auth';
import { applySettings } from '#functions/imports';
import type { Store } from '#functions/store';
import { Pool } from '../load/pool.js';
import { expectOk } from '../load/requests.js';
import { arrivalMs, visitShop, type Sale } from '../load/visit.js';
import { by } from './copy.js';

export interface Crowd {
  readonly buyers: number;
  /** How long they take to arrive. */
  readonly seconds: number;
  readonly signal: AbortSignal;
  readonly onProgress: (stage: string, done: number, total: number) => void;
}

const brisk = { productsSeen: 100, maxThinkMs: 500, slowestPollSeconds: 1 };

/** Sends the buyers at the copy over HTTP, and opens its line once they have all entered. */
export async function sendCrowd(
  copy: Store,
  { url, tokenKey }: { url: string; tokenKey: string },
  { buyers, seconds, signal, onProgress }: Crowd,
): Promise<{ endings: string[]; positions: Map<number, number> }> {
  const [pool, tokens] = [new Pool(url), new Tokens([tokenKey])];
  const sale = await expectOk<Sale>(pool, { method: 'GET', path: '/sale' });
  const [arrived, positions] = [new Set<number>(), new Map<number, number>()];
  const allArrived = Promise.withResolvers<void>();
  let ended = 0;

  function note(userId: number): void {
    if (arrived.add(userId).size === buyers) allArrived.resolve();
    if (sale.line && arrived.size < buyers) onProgress('Buyers are entering', arrived.size, buyers);
    else onProgress('Buyers are ordering and paying', ended, buyers);
  }

  async function visit(userId: number, delayMs: number): Promise<string> {
    await sleep(delayMs, undefined, { signal });
    const ending = await visitShop(pool, sale, {
      ...{ ...brisk, signal },
      login: tokens.issue({ userId, sinceMs: Date.now() }, Date.now()),
      onPlace({ position }) {
        if (position !== null) positions.set(userId, position);
        note(userId);
      },
    });
    ended++;
    note(userId);
    return ending;
  }

  const delays = Array.from({ length: buyers }, () => arrivalMs(seconds)).sort((a, b) => a - b);
  const open = (): Promise<void> => applySettings(copy, { opensAtMs: copy.clock.now() }, by);
  try {
    const [endings] = await Promise.all([
      Promise.all(delays.map((delayMs, n) => visit(n + 1, delayMs))),
      sale.line && allArrived.promise.then(open),
    ]);
    signal.throwIfAborted();
    return { endings, positions };
  } finally {
    pool.close();
  }
}
