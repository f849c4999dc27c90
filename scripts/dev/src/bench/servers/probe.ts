// Preloaded into a benchmarked instance. It counts what the instance asks of Firestore below the
// shop's own code, can add a delay to each call, and reports over IPC.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as Sdk from '@google-cloud/firestore';
import { functionsDir } from '#cli/paths.js';

export interface Counts {
  reads: number;
  writes: number;
  transactions: number;
  retried: number;
}

export interface Reading extends Counts {
  readonly rssMib: number;
  readonly peakRssMib: number;
  /** The documents that were read or written since the last reading, if that asked for them. */
  readonly paths: string[];
  /** The most CPU that the main thread spent between two turns of its loop, if that was asked for. */
  readonly longestStretchMs: number;
}

export interface Asking {
  readonly delayMs?: number;
  readonly trace?: boolean;
  readonly timeStretches?: boolean;
}

interface Call {
  documents?: string[];
  writes?: { update?: { name: string }; delete?: string; verify?: string }[];
}

type Method = (this: unknown, ...args: unknown[]) => Promise<unknown>;

const sdk = createRequire(join(functionsDir, 'package.json'))(
  '@google-cloud/firestore',
) as typeof Sdk;
const counts: Counts = { reads: 0, writes: 0, transactions: 0, retried: 0 };
let delayMs = 0;
let traced: Set<string> | undefined;

function note(name: string = ''): void {
  traced?.add(name.replace(/^.*?\/documents\//, ''));
}

function wrap(
  prototype: object,
  name: string,
  around: (args: unknown[], call: () => Promise<unknown>) => Promise<unknown>,
): void {
  const methods = prototype as Record<string, Method>;
  const original = methods[name] as Method;
  methods[name] = function (...args) {
    return around(args, () => original.apply(this, args));
  };
}

function delayed(call: () => Promise<unknown>): Promise<unknown> {
  return delayMs > 0 ? sleep(delayMs).then(call) : call();
}

wrap(sdk.Firestore.prototype, 'requestStream', (args, call) => {
  const { documents } = args[2] as Call;
  counts.reads += documents?.length ?? 0;
  if (traced) for (const name of documents ?? []) note(name);
  return delayed(call);
});

wrap(sdk.Firestore.prototype, 'request', async ([method, request], call) => {
  if (method !== 'commit') return delayed(call);
  counts.transactions++;
  const { writes = [] } = request as Call;
  counts.writes += writes.length;
  if (traced) for (const write of writes) note(write.update?.name ?? write.delete ?? write.verify);
  try {
    return await delayed(call);
  } catch (error) {
    counts.retried++;
    throw error;
  }
});

wrap(sdk.Query.prototype, 'get', async (_args, call) => {
  const result = (await call()) as Sdk.QuerySnapshot;
  // Firestore bills one read for a query that finds nothing.
  counts.reads += Math.max(1, result.size);
  if (traced) for (const { ref } of result.docs) note(ref.path);
  return result;
});

let stretches: { timer: NodeJS.Timeout; longestMs: number } | undefined;

/** By the thread's own CPU time, which other work on the machine does not add to. */
function timeStretches(): void {
  let last = process.threadCpuUsage();
  const timer = setInterval(() => {
    const { user, system } = process.threadCpuUsage(last);
    last = process.threadCpuUsage();
    if (stretches) stretches.longestMs = Math.max(stretches.longestMs, (user + system) / 1_000);
  }, 2);
  stretches = { timer, longestMs: 0 };
}

process.on('message', (message: Asking) => {
  delayMs = message.delayMs ?? delayMs;
  const rssMib = process.memoryUsage.rss() / 2 ** 20;
  const peakRssMib = process.resourceUsage().maxRSS / 1024;
  const paths = [...(traced ?? [])];
  traced = message.trace ? new Set() : undefined;
  const longestStretchMs = stretches?.longestMs ?? NaN;
  clearInterval(stretches?.timer);
  stretches = undefined;
  if (message.timeStretches) timeStretches();
  process.send?.({ ...counts, rssMib, peakRssMib, paths, longestStretchMs } satisfies Reading);
});
