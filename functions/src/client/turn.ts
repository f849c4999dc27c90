import type { Connection } from './connection.js';
import type { ErrorCode, RushShopError } from './error.js';
import { propagationMs, unlessAborted } from './time.js';
import type { Place } from './types.js';
import type { LineStatus, LineWatch } from './watch.js';

export interface TurnOptions {
  /** Stops waiting. The buyer keeps their place. */
  signal?: AbortSignal;
  onUpdate?: (status: LineStatus) => void;
  /** Keeps waiting when everything has sold out, since a restock goes to those in line first. */
  waitForRestock?: boolean;
}

/** Undefined while there is still something to wait for. */
function outcomeOf(
  shop: Connection,
  { line, place, error, isInStep }: LineStatus,
  buyerId: number | undefined,
  waitForRestock: boolean | undefined,
): Place | RushShopError | undefined {
  const end = (status: number, code: ErrorCode, message: string): RushShopError =>
    shop.http.error(message, code, { status });
  // A proxy's refusal may be of a wrong URL, but not once the line has been read there.
  const mayPass = error?.code === 'INTERNAL_ERROR' || (error?.code === 'UNEXPECTED_REPLY' && line);
  if (error && !error.isTransient && !mayPass) return error;
  if (!isInStep) return undefined;
  if (!line) return end(404, 'NO_LINE', 'The sale has no line');
  if (place === undefined || shop.sessions.buyerId !== buyerId)
    return end(401, 'INVALID_ACCESS_TOKEN', 'The buyer is not signed in');
  if (place === null) return end(404, 'NOT_IN_LINE', 'You are not in the line');
  if (place.state === 'ordered') return end(403, 'ORDER_OUT_OF_LIMIT', 'You have an order already');
  // The close makes every place `missed`, and our copy of the shop's clock runs a little late.
  const nowMs = shop.now() + (place.state === 'missed' ? propagationMs : 0);
  if (line.closes_at && nowMs >= Date.parse(line.closes_at))
    return end(403, 'SALE_CLOSED', 'The sale has closed');
  if (place.state === 'called') return place;
  if (place.state === 'missed') return end(403, 'TURN_MISSED', 'Your turn has passed');
  // Before the shuffle, the stock may be yet to come.
  const isSoldOut = line.stock === 'sold_out' && line.seed !== null && !waitForRestock;
  return isSoldOut ? end(403, 'SOLD_OUT', 'Everything has sold out') : undefined;
}

export async function turnIn(
  shop: Connection,
  watchLine: (onUpdate: (status: LineStatus) => void) => LineWatch,
  { signal, onUpdate, waitForRestock }: TurnOptions,
): Promise<Place> {
  signal?.throwIfAborted();
  const { buyerId } = shop.sessions;
  let watch: LineWatch | undefined;
  const turn = new Promise<Place>((resolve, reject: (reason: Error) => void) => {
    watch = watchLine((status) => {
      try {
        onUpdate?.(status);
      } catch (failure) {
        reject(failure as Error);
      }
      const outcome = outcomeOf(shop, status, buyerId, waitForRestock);
      if (outcome instanceof Error) reject(outcome);
      else if (outcome) resolve(outcome);
    });
  });
  return unlessAborted(turn, signal).finally(() => watch?.stop());
}
