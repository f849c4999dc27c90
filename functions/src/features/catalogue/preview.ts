import { createHmac, timingSafeEqual } from 'node:crypto';
import { dayMs, type Meta } from '../../engine/pure.js';
import { saleNumberOf } from '../sales/model.js';

// A preview's key shows the items that are on sale, and nothing else, so it may travel in a link.

type Sale = Pick<Meta, 'saleId' | 'saleNumber'>;

function keyOn(day: number, secret: string, sale: Sale): string {
  const text = `preview ${sale.saleId} ${saleNumberOf(sale)} ${day}`;
  return createHmac('sha256', secret).update(text).digest('base64url').slice(0, 22);
}

export function previewKeyOf([secret = '']: readonly string[], sale: Sale, nowMs: number): string {
  return keyOn(Math.floor(nowMs / dayMs), secret, sale);
}

/** It lasts until the end of the day after it was made, in UTC, or until the next sale begins. */
export function isPreviewKey(
  key: string,
  secrets: readonly string[],
  sale: Sale,
  nowMs: number,
): boolean {
  const [given, today] = [Buffer.from(key), Math.floor(nowMs / dayMs)];
  return secrets
    .flatMap((secret) => [today, today - 1].map((day) => Buffer.from(keyOn(day, secret, sale))))
    .some((right) => right.length === given.length && timingSafeEqual(right, given));
}
