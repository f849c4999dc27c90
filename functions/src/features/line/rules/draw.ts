import { createCipheriv, hash } from 'node:crypto';
import type { WaitingLine } from '../model.js';
import { bytesPerTicket, shuffle } from '../../../client/shuffle.js';

/** Of the seed's 64 hexadecimal digits, as text. */
export function seedHashOf(seed: string): string {
  return hash('sha256', seed, 'hex');
}

/** The order of a line: its first `early` tickets are shuffled, and the rest follow. Both count from 1. */
export class Draw {
  static #last: Draw | undefined;
  readonly #positions: Uint32Array;

  private constructor(
    readonly seed: string,
    readonly early: number,
  ) {
    const cipher = createCipheriv('aes-256-ctr', Buffer.from(seed, 'hex'), Buffer.alloc(16));
    this.#positions = shuffle(early, cipher.update(Buffer.alloc(early * bytesPerTicket)));
  }

  /** A process meets one line, so it shuffles once. */
  static of(seed: string, early: number): Draw {
    const last = Draw.#last;
    return last?.seed === seed && last.early === early
      ? last
      : (Draw.#last = new Draw(seed, early));
  }

  positionOf(ticket: number): number {
    return (this.#positions[ticket - 1] ?? ticket - 1) + 1;
  }
}

export function awaitsBeacon({ beacon }: WaitingLine): boolean {
  return beacon?.round !== undefined && !beacon.signature && !beacon.isWaived;
}

/** Undefined until the line has been shuffled. Its seed is secret for as long. */
export function drawOf(line: WaitingLine): Draw | undefined {
  const { seed, early, beacon } = line;
  if (early === null || awaitsBeacon(line)) return undefined;
  return Draw.of(beacon?.signature ? seedHashOf(seed + beacon.signature) : seed, early);
}
