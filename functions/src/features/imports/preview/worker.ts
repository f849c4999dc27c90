import { parentPort } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { Store } from '../../../engine/store.js';
import { maxReplyBytes } from '../../../http/reply.js';
import { catalogue } from '../../catalogue/index.js';
import { orders } from '../../orders/index.js';
import { sales } from '../../sales/index.js';
import { previewOf } from './preview.js';
import { refusedWhole, split } from './refused.js';
import type { Job } from './request.js';

// This thread has a connection of its own, so that decoding what it reads holds up no request.

const shop = {
  features: [sales, catalogue, orders],
  migrate: () => Promise.reject(new Error('Only the main thread migrates')),
};
const stores = new Map<string, Store>();

async function answer(job: Job): Promise<void> {
  const store = stores.get(job.projectId) ?? new Store(job.projectId, shop);
  stores.set(job.projectId, store);
  let reply = Buffer.from(JSON.stringify(await previewOf(store, job)));
  if (reply.length > maxReplyBytes) {
    reply = Buffer.from(JSON.stringify(refusedWhole(`The file holds too much. ${split}`)));
  }
  parentPort?.postMessage(job.gzip ? gzipSync(reply, { level: 1 }) : reply);
}

// A failure ends the thread, and reaches the request as its error.
parentPort?.on('message', (job: Job) => void answer(job));
