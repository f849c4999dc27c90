import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { countdown } from './format.js';
import { client, once } from './http.js';
import { setCurrency } from './money.js';
import type { Sale } from './types.js';
import { useLoad, type Loaded } from './use-load.js';
import { words } from './words.js';

async function loadSale(): Promise<Sale> {
  const sale = await client.sale.get(once);
  setCurrency(sale);
  return sale;
}

export function useSale(everyMs = 10_000): Loaded<Sale> {
  return useLoad('sale', loadSale, everyMs);
}

export function serverNow(): number {
  return client.sale.now();
}

/** The server's time, redrawn on each of its seconds. A device's own clock may be anything. */
export function useServerNow(): number {
  const [tick, setTick] = useState(0);
  useEffect(() => {
    const timer = setTimeout(() => setTick(tick + 1), 1_000 - (serverNow() % 1_000));
    return () => clearTimeout(timer);
  }, [tick]);
  return serverNow();
}

export function phaseOf(sale: Sale, nowMs: number): 'early' | 'open' | 'closed' {
  if (sale.opens_at && nowMs < Date.parse(sale.opens_at)) return 'early';
  return sale.closes_at && nowMs >= Date.parse(sale.closes_at) ? 'closed' : 'open';
}

interface ClockProps {
  readonly sale: Sale | undefined;
  /** Said in place of "open", if there is nothing to buy. */
  readonly whyEmpty?: string;
}

export function SaleClock({ sale, whyEmpty }: ClockProps): VNode | null {
  const nowMs = useServerNow();
  if (!sale) return null;
  const phase = phaseOf(sale, nowMs);
  if (phase === 'open' && whyEmpty) {
    return (
      <p class="clock">
        <span role="status">{whyEmpty}</span>
      </p>
    );
  }
  const until = { early: sale.opens_at, open: sale.closes_at, closed: null }[phase];
  const open = until ? words.closesIn : words.open;
  return (
    <p class={`clock ${phase}`}>
      <span role="status">{{ early: words.opensIn, open, closed: words.closed }[phase]}</span>
      {until && <strong role="timer">{countdown(Date.parse(until) - nowMs)}</strong>}
    </p>
  );
}
