/** How far an instance may be behind a write that went through another, and a little more. */
export const propagationMs = 1_200;

/** A timer that is set for longer fires at once. */
const longestTimerMs = 2 ** 31 - 1;

/** Changes only when the device's clock is set, or perhaps when the device sleeps. */
export function clockSettingMs(): number {
  return Date.now() - performance.now();
}

/** Returns the way to call it off. */
export function after(ms: number, act: () => void): () => void {
  const timer = setTimeout(act, Math.min(ms, longestTimerMs));
  return () => clearTimeout(timer);
}

/** Stops waiting when the signal aborts. The work itself goes on, for whoever else waits for it. */
export async function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  let onAbort = (): void => undefined;
  const aborted = new Promise<void>((resolve) => (onAbort = resolve));
  if (signal?.aborted) onAbort();
  signal?.addEventListener('abort', onAbort);
  try {
    await Promise.race([work, aborted]);
    signal?.throwIfAborted();
    return await work;
  } finally {
    signal?.removeEventListener('abort', onAbort);
  }
}

export function sleep(ms: number, signal?: AbortSignal): Promise<void> {
  let cancel: () => void;
  const slept = new Promise<void>((resolve) => (cancel = after(ms, resolve)));
  return unlessAborted(slept, signal).finally(() => cancel());
}

/** The jitter keeps a crowd that was turned away together from coming back together. */
export function withJitter(ms: number): number {
  return ms + Math.random() * 400;
}
