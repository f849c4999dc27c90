import type { RushShopError } from './error.js';
import type { Session } from './types.js';

/** Somewhere to keep a value, such as `localStorage` or a file. It is read afresh at each use. */
export interface Store<T> {
  get(): T | undefined;
  set(value: T | undefined): void;
}

export interface RushShopOptions {
  /** Keeps the sign-in. Without it, that lasts as long as this client. */
  sessionStore?: Store<Session>;
  /**
   * For a page that people press buttons on. Keeps the keys of writes that add money, stock or an
   * item through a reload, and takes a write that is repeated while under way for the same one.
   */
  keyStore?: Store<[request: string, key: string][]>;
  /** Of the shop's messages. English by default. */
  language?: 'en' | 'zh';
  /** For each try. 30 seconds by default. */
  timeoutMs?: number;
  /** The first included. 5 by default. */
  maxTries?: number;
  /** Called before each pause between tries. */
  onRetry?: (error: RushShopError, waitMs: number) => void;
  /** Called when the shop has ended the sign-in, and the user must sign in again. */
  onSessionEnd?: () => void;
  /** Words each error's `message`. By default it is the shop's, followed by any `detail`. */
  describeError?: (error: RushShopError) => string;
  /** Takes the place of the global `fetch`. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

export interface CallOptions extends Pick<RushShopOptions, 'timeoutMs' | 'maxTries'> {
  /** Stops the call, which rejects with the signal's reason. A write may have happened even so. */
  signal?: AbortSignal;
  /** A write gets one by itself. Give your own to repeat it from another process, or null for none. */
  idempotencyKey?: string | null;
}

export type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

export interface RequestOptions extends CallOptions {
  /** Those that are undefined are left out. */
  query?: Record<string, string | number | boolean | undefined>;
  /** Sent as JSON, or as it is if it is a `Blob`. */
  body?: object;
}
