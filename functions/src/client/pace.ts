import type { Connection } from './connection.js';
import { positionOf } from './position.js';
import type { Place, WaitingLine } from './types.js';

const placeEveryMs = 60_000;
/** A whole crowd sees the opening at once. Those further back than this learn their place at their next slow poll. */
const frontPlaces = 20_000;
/** This near to the calls, each of them may have taken the last of a buyer's size. */
const nearPlaces = 100;
/** The calls may come in a burst, and a CDN's copy of the line may be old. */
const paceSlackMs = 15_000;
const longestSpreadSeconds = 120;

type KnownPlace = Place | null | undefined;

/** Once the calls have reached a place, what everyone is told says no more about it. */
function isReached(place: KnownPlace, called: number): boolean {
  if (place?.state !== 'waiting') return place?.state === 'called';
  return called >= (place.position ?? 0);
}

/** When a buyer asks for their own place, which no CDN can answer for them. */
export class Pace {
  /** By the shop's clock, which runs on while a device sleeps, and is right when the device's is not. */
  #dueAtMs = 0;
  /** How far the calls had come when the place was read. */
  #calledThen = 0;
  #lastLook: { called: number; atMs: number } | undefined;
  /** A read of the place has been put off to a random moment. */
  #isPutOff = false;

  constructor(private readonly shop: Connection) {}

  dueIn(ms: number): void {
    this.#dueAtMs = Math.min(this.#dueAtMs, ms && this.shop.now() + ms);
  }

  sawLine(line: WaitingLine | null): void {
    this.#lastLook = line ? { called: line.called, atMs: this.shop.now() } : undefined;
  }

  sawPlace(place: Place | null, called: number): void {
    const askedMs = (place?.poll_after_seconds ?? 0) * 1_000;
    this.#isPutOff = false;
    this.#calledThen = called;
    const leastMs = isReached(place, called) ? 0 : placeEveryMs * (1 + Math.random());
    this.#dueAtMs = this.shop.now() + Math.max(askedMs, leastMs);
  }

  /** How long until the place is due or its turn ends, whichever is the first still to come. */
  nextInMs(place: KnownPlace): number {
    return Math.min(
      ...[this.#turnLeftMs(place), this.#dueAtMs - this.shop.now()].filter((ms) => ms > 0),
    );
  }

  /** Whether its time has come, or what everyone is told shows that this place has changed. */
  async isDue(place: KnownPlace, line: WaitingLine): Promise<boolean> {
    if (this.shop.now() >= this.#dueAtMs) return true;
    if (place?.state === 'waiting') {
      const [position, then] = [place.position ?? 0, this.#calledThen];
      if (line.called <= then || position <= then) return false;
      return this.#isDueAt(position - nearPlaces, line, place.poll_after_seconds);
    }
    if (place?.state !== 'before_opening') return this.#turnLeftMs(place) <= 0;
    if (line.seed === null) return false;
    const position = (await positionOf(place.ticket, line)) ?? 0;
    // This place's own `poll_after_seconds` only counted down to the opening.
    const seconds = Math.min(longestSpreadSeconds, (this.shop.sale?.line?.turn_seconds ?? 0) / 2);
    return this.#isDueAt(position - frontPlaces, line, seconds);
  }

  #turnLeftMs(place: KnownPlace): number {
    return place?.turn_ends_at ? Date.parse(place.turn_ends_at) - this.shop.now() : Infinity;
  }

  /**
   * Whether the calls have come as far as `mark` at their own pace. If they jumped there, to a buyer
   * at the back, a whole crowd was passed over at once, so each asks at a moment of its own.
   */
  #isDueAt(mark: number, { called }: WaitingLine, spreadSeconds: number): boolean {
    if (called < mark || this.#isPutOff) return false;
    const [last, perMinute] = [this.#lastLook, this.shop.sale?.line?.per_minute ?? 0];
    if (!last) return true;
    const paced = (perMinute * (this.shop.now() - last.atMs + paceSlackMs)) / 60_000;
    if (mark <= last.called + paced) return true;
    this.#isPutOff = true;
    this.dueIn(Math.random() * spreadSeconds * 1_000);
    return false;
  }
}
