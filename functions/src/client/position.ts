import { bytesPerTicket, mixedText, shuffle } from './shuffle.js';
import type { WaitingLine } from './types.js';

/** A hundred megabytes of keystream and positions, which a phone can still find. */
const maxTickets = 10_000_000;

export function isHex(text: unknown): text is string {
  return typeof text === 'string' && /^[\da-f]{64}$/.test(text);
}

export async function hashOf(text: string): Promise<string> {
  const digest = await crypto.subtle.digest('SHA-256', new TextEncoder().encode(text));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/**
 * Undefined before the shuffle, and if this device cannot work it out: a page that is served over
 * plain HTTP has no WebCrypto. It takes the beacon's signature as it is shown.
 */
export async function positionOf(ticket: number, line: WaitingLine): Promise<number | undefined> {
  const { seed, joined_before_opening: shuffled } = line;
  if (!crypto.subtle || !isHex(seed) || shuffled === null || shuffled > maxTickets)
    return undefined;
  if (ticket > shuffled) return ticket;
  const mixed = mixedText(seed, line);
  const digits = mixed ? await hashOf(mixed) : seed;
  const bytes = Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
  const key = await crypto.subtle.importKey('raw', bytes, 'AES-CTR', false, ['encrypt']);
  const stream = await crypto.subtle.encrypt(
    { name: 'AES-CTR', counter: new Uint8Array(16), length: 128 },
    key,
    new Uint8Array(shuffled * bytesPerTicket),
  );
  return (shuffle(shuffled, new Uint8Array(stream))[ticket - 1] ?? NaN) + 1;
}
