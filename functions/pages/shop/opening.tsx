import type { VNode } from 'preact';
import { phaseOf, useServerNow } from '../common/sale.js';
import type { Sale } from '../common/types.js';
import { words } from './words.js';

const dates = new Intl.DateTimeFormat(undefined, {
  weekday: 'long',
  month: 'long',
  day: 'numeric',
  hour: 'numeric',
  minute: '2-digit',
  timeZoneName: 'short',
});

/** When the sale opens, in the buyer's own zone. */
export function Opening({ sale }: { sale: Sale }): VNode | null {
  const nowMs = useServerNow();
  if (!sale.opens_at || phaseOf(sale, nowMs) !== 'early') return null;
  return (
    <p class="opening">
      <time dateTime={sale.opens_at}>{dates.format(new Date(sale.opens_at))}</time>{' '}
      <a href="../sale/opening.ics">{words.addToCalendar}</a>
    </p>
  );
}
