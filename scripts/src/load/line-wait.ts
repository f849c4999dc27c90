import { minuteMs, secondMs, type PlaceReply } from '#functions/shop';

/** A rehearsal ends, so nobody waits long for a restock, or for the operator to end a pause. */
const maxStillMs = 30 * secondMs;
const maxWaitMs = 10 * minuteMs;

/** What a simulated buyer can do in the line. */
export interface Waiter {
  readonly look: () => Promise<PlaceReply>;
  /** Wishes for something that is free instead, if anything is. */
  readonly chooseAgain: () => Promise<unknown>;
  readonly leave: () => Promise<unknown>;
  readonly sleep: (ms: number) => Promise<unknown>;
}

/** Returns undefined in the buyer's turn, or else how their wait ended. */
export async function waitForTurn(
  joined: PlaceReply,
  perMinute: number,
  buyer: Waiter,
  slowestPollSeconds: number = 10,
): Promise<string | undefined> {
  const patienceMs = maxStillMs + minuteMs / perMinute;
  let [place, waitedMs, movedAtMs] = [joined, 0, 0];
  while (place.state !== 'called') {
    if (place.state === 'ordered') return 'ORDER_OUT_OF_LIMIT';
    if (place.state === 'missed') return 'missed their turn';
    const isStuck = place.state === 'waiting' && waitedMs - movedAtMs > patienceMs;
    if (place.stock === 'sold_out' || isStuck || waitedMs > maxWaitMs) {
      await buyer.leave();
      return whyLeave(place);
    }
    if (place.short.length > 0) await buyer.chooseAgain();
    const pauseMs = Math.min(place.poll_after_seconds, slowestPollSeconds) * secondMs;
    await buyer.sleep(pauseMs);
    waitedMs += pauseMs;
    const { ahead } = place;
    place = await buyer.look();
    if (place.ahead !== ahead) movedAtMs = waitedMs;
  }
  return undefined;
}

function whyLeave({ stock, paused, short }: PlaceReply): string {
  if (stock === 'sold_out') return 'sold out while in line';
  if (paused) return 'left the paused line';
  return short.length > 0 ? 'what they wanted had gone' : 'tired of the line';
}
