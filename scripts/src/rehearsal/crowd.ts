import { setTimeout as sleep } from 'node:timers/promises';
import { Tokens } from '#functions/auth';
import { rootId } from '#functions/shop';
import { Pool } from '../load/pool.js';
import { codeOf, expectOk, sendUntilAnswered } from '../load/requests.js';
import { arrivalMs, visitShop, type Sale } from '../load/visit.js';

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
  { url, tokenKey }: { url: string; tokenKey: string },
  { buyers, seconds, signal, onProgress }: Crowd,
): Promise<{ endings: string[]; positions: Map<number, number> }> {
  const [pool, tokens] = [new Pool(url), new Tokens([tokenKey])];
  const sale = await expectOk<Sale>(pool, { method: 'GET', path: '/sale' });
  const [arrived, positions] = [new Set<number>(), new Map<number, number>()];
  const allArrived = Promise.withResolvers<void>();
  const tokenOf = (userId: number): string =>
    tokens.issue({ userId, sinceMs: Date.now() }, Date.now());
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
      login: tokenOf(userId),
      onPlace({ position }) {
        if (position !== null) positions.set(userId, position);
        note(userId);
      },
    });
    ended++;
    note(userId);
    return ending;
  }

  async function open(): Promise<void> {
    const reply = await sendUntilAnswered(() => (signal.throwIfAborted(), pool), {
      ...{ method: 'PATCH', path: '/admin/sale', token: tokenOf(rootId) },
      body: { opens_at: new Date().toISOString() },
    });
    if (reply.status !== 200) throw new Error(`The copy did not open (${codeOf(reply)})`);
  }

  const delays = Array.from({ length: buyers }, () => arrivalMs(seconds)).sort((a, b) => a - b);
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
