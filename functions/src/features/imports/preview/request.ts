import { maxThreadMiB } from '../../../csv/limits.js';
import { Thread } from '../../../csv/thread.js';
import { busy, secondMs, type Outcome } from '../../../engine/index.js';
import { jsonReply, jsonType, RawReply } from '../../../http/reply.js';
import type { UserCall } from '../../../http/route.js';
import { sealKeys } from '../parts/seal.js';
import type { PreviewQuery } from '../schemas.js';
import { refusedWhole, split } from './refused.js';

export interface Job {
  readonly projectId: string;
  readonly bytes: Uint8Array;
  readonly query: PreviewQuery;
  readonly sealKeys: readonly string[];
  readonly gzip: boolean;
}

const limits = {
  memoryMiB: maxThreadMiB(),
  /** These two together are inside Hosting's minute. */
  waitMs: 10 * secondMs,
  workMs: 45 * secondMs,
  idleMs: 60 * secondMs,
};

const thread = new Thread<Job, Uint8Array>(new URL('./worker.js', import.meta.url), limits);

/** All of the work is the thread's, down to the reply's bytes, since buyers are being served here. */
export async function previewFile(
  call: UserCall<unknown, PreviewQuery>,
): Promise<Outcome<RawReply>> {
  const gzip = call.req.acceptsEncodings('gzip') === 'gzip';
  const reply = await thread.run({
    projectId: call.services.config.projectId,
    bytes: call.body as Buffer,
    query: call.query,
    sealKeys: sealKeys(call),
    gzip,
  });
  if (reply === 'busy') return busy('another file is being read');
  if (reply === 'out of memory')
    return jsonReply(refusedWhole(`The file holds too much. ${split}`));
  if (reply === 'out of time') {
    return jsonReply(
      refusedWhole(`The file took too long to check. Try again. If that fails too: ${split}`),
    );
  }
  const headers = { 'Content-Type': jsonType, ...(gzip && { 'Content-Encoding': 'gzip' }) };
  return new RawReply(200, headers, Buffer.from(reply.buffer, reply.byteOffset, reply.length));
}
