import { createHmac, timingSafeEqual } from 'node:crypto';
import { promisify } from 'node:util';
import { gunzip, gzipSync } from 'node:zlib';
import type { UserCall } from '../../../http/route.js';
import type { ImportChange } from '../model.js';
import type { CurrencyPlan } from '../plan/currency.js';
import type { Writes } from '../plan/write.js';
import type { Seen } from '../rules.js';

// Any instance may get the next request, so a plan is kept by its caller, in signed parts. Each
// costs only its own rows, and what is written is what was previewed.

export interface Part {
  readonly planId: string;
  readonly index: number;
  readonly expiresAtMs: number;
  readonly change: ImportChange;
  readonly writes: Writes;
  /** Only if the plan adds items. */
  readonly seen?: Seen;
  /** Only in the first. */
  readonly currency?: CurrencyPlan;
  readonly isLast: boolean;
}

/** Each is good for one caller, until the shop is reset. The first signs, and any verifies. */
export function sealKeys({ services, meta, by }: UserCall): string[] {
  const { tokenKeys, projectId } = services.config;
  return tokenKeys.map((key) => sign(key, JSON.stringify(['import', projectId, meta.saleId, by])));
}

function sign(key: string, text: string): string {
  return createHmac('sha256', key).update(text).digest('base64url');
}

export function seal(part: Part, [key = '']: readonly string[]): string {
  const text = gzipSync(JSON.stringify(part)).toString('base64url');
  return `${text}.${sign(key, text)}`;
}

export async function unseal(sealed: string, keys: readonly string[]): Promise<Part | undefined> {
  const [text = '', signature = ''] = sealed.split('.');
  const given = Buffer.from(signature);
  const isTrue = keys
    .map((key) => Buffer.from(sign(key, text)))
    .some((right) => right.length === given.length && timingSafeEqual(right, given));
  if (!isTrue) return undefined;
  return JSON.parse((await promisify(gunzip)(Buffer.from(text, 'base64url'))).toString()) as Part;
}
