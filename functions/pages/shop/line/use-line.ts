import { useEffect, useLayoutEffect, useRef } from 'preact/hooks';
import type { LineStatus, LineWatch } from '../../../lib/client/index.js';
import { asPoll } from '../../../lib/client/watch.js';
import { ApiError, client } from '../../common/http.js';
import { phaseOf, serverNow } from '../../common/sale.js';
import { session } from '../../common/session.js';
import { useSignal } from '../../common/signal.js';
import type { Place, Sale } from '../../common/types.js';
import type { Loaded } from '../../common/use-load.js';
import type { Account } from '../account.js';
import type { LoadedAccount } from '../use-account.js';
import { keepNote } from './note.js';
import { propagationMs, status } from './status.js';

/** Longer than a poll and a CDN take to show an opening. */
const lateOpeningMs = 15_000;

let watch: LineWatch | undefined;
const otherTabs = new BroadcastChannel(`${location.pathname}line`);
otherTabs.onmessage = ({ data }) => data === session.value?.user_id && watch?.refresh('twice');
addEventListener('online', () => watch?.refresh('ifDue'));
document.addEventListener('visibilitychange', () => void (document.hidden || watch?.refresh()));

export function useLine(): LineStatus {
  return useSignal(status);
}

/** Whether there is a line and nothing to order or pay for, so that other polls can be slow. */
export function useIsWaiting(): boolean {
  const { line, place } = useLine();
  return !!line && place?.state !== 'called' && place?.state !== 'ordered';
}

function show(news: LineStatus, userId: number | undefined): void {
  // A watch that has just begun may know the place before the line.
  status.set({ ...status.value, ...news });
  if (news.isInStep && news.line && userId !== undefined) keepNote(userId, news.line, news.place);
}

export function useLineWatch({ data: sale, reload }: Loaded<Sale>): void {
  const userId = useSignal(session)?.user_id;
  const hasLine = !!sale?.line;
  const watchedSaleId = useRef(sale?.id);
  useLayoutEffect(() => {
    const isNextSale = (watchedSaleId.current ?? sale?.id) !== sale?.id;
    watchedSaleId.current = sale?.id;
    status.set(hasLine && !isNextSale ? { line: status.value.line } : {});
    watch = hasLine ? client.line.watch((news) => show(news, userId)) : undefined;
    if (isNextSale) watch?.refresh('twice');
    return () => watch?.stop();
  }, [hasLine, userId, sale?.id]);

  // The sale is seldom read while waiting, so the line is the first to show that the next one has begun...
  const { line, place } = useLine();
  const seedHash = useRef(line?.seed_hash);
  useEffect(() => {
    if (line && seedHash.current && line.seed_hash !== seedHash.current) void reload();
    seedHash.current = line?.seed_hash;
  }, [line?.seed_hash]);

  // ...or that the opening has moved.
  const isEarly = sale && phaseOf(sale, serverNow()) === 'early';
  // Not by the seed, which stays hidden while a beacon is awaited.
  const isAtOdds = !!line && isEarly !== (line.joined_before_opening === null);
  useEffect(() => {
    if (!isAtOdds) return undefined;
    const timer = setTimeout(() => void reload(), isEarly ? 0 : lateOpeningMs);
    return () => clearTimeout(timer);
  }, [isAtOdds]);

  // ...or that the close has.
  const isOtherClose = !!line && !!sale && line.closes_at !== sale.closes_at;
  useEffect(() => {
    if (!isOtherClose) return undefined;
    void reload();
    watch?.refresh('soon');
    // The instance that answers may not have heard yet.
    const timer = setTimeout(() => void reload(), propagationMs);
    return () => clearTimeout(timer);
  }, [isOtherClose, line?.closes_at]);

  // ...or that it has closed, which ends every place.
  useChange(place?.state, () => void (place?.state === 'missed' && reload()));
}

/** An order uses the turn up, and its end lets the buyer join again. */
export function usePlaceInStep(account: Account | undefined, refusal: Error | undefined): void {
  useChange(account && `${account.order?.id} ${account.order?.status}`, () => {
    watch?.refresh('twice');
    otherTabs.postMessage(session.value?.user_id);
  });
  useEffect(() => {
    if (refusal instanceof ApiError && refusal.code === 'NOT_YOUR_TURN') watch?.refresh('twice');
  }, [refusal]);
}

/** The place and the stock are both read seldom while waiting. Whichever shows a change has the other read. */
export function useShortInStep(account: LoadedAccount, reloadStock: () => Promise<void>): void {
  const { place } = useLine();
  useChange(place ? `${place.state === 'called'} ${String(place.short)}` : undefined, () => {
    void Promise.all([account.reloadItems(), reloadStock()]);
  });
  const gone = account.data?.cart
    .filter(({ item, count }) => item.on_sale === false || item.stock - (item.held ?? 0) < count)
    .map(({ item }) => item.id);
  useChange(gone && String(gone), () => {
    const isNews = String(gone?.toSorted()) !== String(place?.short.toSorted());
    if (place?.state === 'waiting' && isNews) watch?.refresh('soon');
  });
}

/** Not for the first value that is known. */
function useChange(value: string | undefined, react: () => void): void {
  const last = useRef(value);
  useEffect(() => {
    if (last.current !== undefined && value !== undefined) react();
    last.current = value;
  }, [value]);
}

/** Read afresh. Null too if another buyer or sale has come on meanwhile. */
export async function currentPlace(): Promise<Place | null> {
  const asker = watch;
  const place = await client.line.place(asPoll);
  return watch === asker ? place : null;
}

export async function join(params: Parameters<typeof client.line.join>[0]): Promise<Place> {
  const place = await client.line.join(params);
  otherTabs.postMessage(session.value?.user_id);
  return place;
}

export async function leave(): Promise<void> {
  await client.line.leave();
  otherTabs.postMessage(session.value?.user_id);
}
