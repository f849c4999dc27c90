import { Refusal, secondMs, type Draft, type Outcome } from '../../../engine/pure.js';
import { trafficKey } from '../documents.js';
import type { Traffic } from '../model.js';

// Every call to Stripe is first given its instant here, so all instances together keep to its limits.

/** Calls a second. A sandbox's account takes no more than one endpoint does. */
const perSecond = { endpoint: 25, account: 95, sandbox: 24 };
/** In a sandbox, each page leaves room for the calls that will settle it. */
const sandboxPagesPerSecond = 10;
/** A request does not wait longer than this for its instant. */
const maxBacklogMs = 3 * secondMs;
/** An order waits for these. Other calls give up sooner on the account's queue, which leaves them room. */
const awaited = ['open', 'look', 'close', 'events'];
const maxUnawaitedBacklogMs = 2 * secondMs;

export interface Limits {
  readonly isSandbox?: boolean;
}

export function trafficIn(draft: Draft): Traffic {
  const { nowMs } = draft;
  const none = { freeAtMs: {}, issued: 0, front: 0, firstAtMs: nowMs, lastAtMs: nowMs };
  return draft.get(trafficKey) ?? none;
}

export function gapMsOf(endpoint: string, { isSandbox }: Limits): number {
  return secondMs / (isSandbox && endpoint === 'open' ? sandboxPagesPerSecond : perSecond.endpoint);
}

/**
 * Pages have a share of the account's limit to themselves, and all other calls queue for the rest.
 * In one queue, a run of refunds would turn pages away, and their buyers would seem to have gone.
 */
function sharedGapMs({ isSandbox }: Limits): number {
  const { account, endpoint, sandbox } = perSecond;
  return secondMs / (isSandbox ? sandbox - sandboxPagesPerSecond : account - endpoint);
}

/**
 * The instant for one more call, unless that is too far off. With `lane` the call goes ahead of the
 * endpoint's others, at a quarter of its rate, and those that come after make up for it.
 */
export function takeInstant(
  draft: Draft,
  endpoint: string,
  limits: Limits,
  lane?: string,
): number | undefined {
  const traffic = trafficIn(draft);
  const freeAt = (name: string): number => Math.max(draft.nowMs, traffic.freeAtMs[name] ?? 0);
  const isPage = endpoint === 'open';
  const atMs = Math.max(freeAt(lane ?? endpoint), isPage ? 0 : freeAt('account'));
  if (atMs > draft.nowMs + maxBacklogMs) return undefined;
  const isCrowded = freeAt('account') > draft.nowMs + maxUnawaitedBacklogMs;
  if (isCrowded && !awaited.includes(endpoint)) return undefined;
  const gapMs = gapMsOf(endpoint, limits);
  const freeAtMs = {
    ...traffic.freeAtMs,
    [endpoint]: Math.max(atMs, freeAt(endpoint)) + gapMs,
    ...(lane && { [lane]: atMs + 4 * gapMs }),
    ...((!isPage || !!lane) && { account: freeAt('account') + sharedGapMs(limits) }),
  };
  draft.set(trafficKey, { ...traffic, freeAtMs });
  return Math.ceil(atMs);
}

export function bookCall(
  draft: Draft,
  { endpoint, ...limits }: Limits & { endpoint: string },
): Outcome<number> {
  return (
    takeInstant(draft, endpoint, limits) ??
    new Refusal('PAYMENT_UNAVAILABLE', "waiting for Stripe's rate limit", 1)
  );
}
