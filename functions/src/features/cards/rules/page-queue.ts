import { secondMs, type Draft } from '../../../engine/pure.js';
import { trafficKey } from '../documents.js';
import { gapMsOf, takeInstant, trafficIn, type Limits } from './rate-limits.js';

// Pages open in order of asking. Each buyer has a ticket, and may have their page opened once the
// front has reached it. The front keeps a little ahead of the last page that opened. So it passes
// those who have gone at no cost, and stands still while Stripe is failing the others.

/** How far ahead, in the time that so many pages take. It covers a call, and the gap between polls. */
const leadMs = 1_600;
/** After a stall everyone comes back at once, and the front must not have run on without them. */
const maxSkipMs = secondMs;
const maxPollSeconds = 10;
/** Nobody who is still waiting stays away this long. */
const desertedMs = 3 * maxPollSeconds * secondMs;

export type Turn =
  | { readonly atMs: number }
  | { readonly waitMs: number; readonly pollSeconds: number };

function leadOf(limits: Limits): number {
  return Math.round(leadMs / gapMsOf('open', limits));
}

export function takeTicket(draft: Draft): number {
  const traffic = trafficIn(draft);
  draft.set(trafficKey, { ...traffic, issued: traffic.issued + 1 });
  return traffic.issued + 1;
}

/** Time in which no page was asked of Stripe moves the front on. Says how long that was. */
function skipAbsent(draft: Draft, limits: Limits): number {
  const traffic = trafficIn(draft);
  const idleMs = draft.nowMs - (traffic.freeAtMs.open ?? 0);
  const skipped = Math.floor(Math.min(idleMs, maxSkipMs) / gapMsOf('open', limits));
  if (skipped <= 0) return 0;
  const all = traffic.issued + leadOf(limits);
  const front = idleMs > desertedMs ? all : Math.min(all, traffic.front + skipped);
  draft.set(trafficKey, {
    ...traffic,
    front,
    freeAtMs: { ...traffic.freeAtMs, open: draft.nowMs },
  });
  return idleMs;
}

/** When to call Stripe, or else when to ask again. A retry within one request does not queue anew. */
export function turnOf(draft: Draft, ticket: number, limits: Limits, isRetry?: boolean): Turn {
  const idleMs = skipAbsent(draft, limits);
  const { front, freeAtMs } = trafficIn(draft);
  const atMs = ticket <= front && takeInstant(draft, 'open', limits, isRetry ? 'again' : undefined);
  if (atMs) return { atMs };
  const untilFrontMs = Math.max(0, ticket - front) * gapMsOf('open', limits);
  // Early, since clients add to it. In a queue that has gone quiet, only polls move the front.
  const seconds = idleMs >= maxSkipMs ? 1 : Math.floor(untilFrontMs / 3 / secondMs);
  return {
    waitMs: Math.ceil(untilFrontMs + Math.max(0, (freeAtMs.open ?? 0) - draft.nowMs)),
    pollSeconds: Math.min(Math.max(1, seconds), maxPollSeconds),
  };
}

export function notePageOpened(draft: Draft, ticket: number, limits: Limits): void {
  const traffic = trafficIn(draft);
  const front = Math.max(traffic.front, ticket + leadOf(limits));
  draft.set(trafficKey, { ...traffic, front, lastAtMs: draft.nowMs });
}
