// The server runs this file too, so a client that works out a place gets the same one.

/** With these, the bias of taking a remainder is under one part in 200 million for a million buyers. */
export const bytesPerTicket = 6;

/** The shuffle's key is the hex SHA-256 of this text. Undefined where the seed itself is the key. */
export function mixedText(
  seed: string,
  { beacon }: { beacon?: { state: string; signature: string | null } | null },
): string | undefined {
  return beacon?.state === 'used' ? seed + beacon.signature : undefined;
}

/**
 * A Fisher-Yates shuffle: the position of each ticket, both from 0. `stream` is AES-256-CTR of
 * zeros, with the seed as its key and a counter from zero.
 */
export function shuffle(count: number, stream: Uint8Array): Uint32Array {
  const positions = new Uint32Array(count);
  for (let ticket = 0; ticket < count; ticket++) {
    let random = 0;
    for (let n = 0; n < bytesPerTicket; n++)
      random = random * 256 + (stream[ticket * bytesPerTicket + n] ?? 0);
    const other = random % (ticket + 1);
    positions[ticket] = positions[other] ?? 0;
    positions[other] = ticket;
  }
  return positions;
}
