import { Refusal, type Draft, type Outcome } from '../../../engine/pure.js';
import { buyers } from '../../orders/documents.js';
import type { Buyer, Line } from '../../orders/model.js';
import { archiveOrder } from '../../orders/rules/archive.js';
import { findOwnCart } from '../../orders/rules/carts.js';
import { saveBuyer } from '../../orders/rules/invariants.js';
import { detailsFrom, needItems } from '../../orders/rules/stock.js';
import type { Terms } from '../../sales/model.js';
import { checkSaleIsOpen, shopIsHidden } from '../../sales/rules/settings.js';
import { lineKey } from '../documents.js';
import { packWish, placeOf, whereIsBuyer, withPlace } from '../model.js';
import type { Place, WaitingLine, Whereabouts } from '../model.js';
import { drawOf } from './draw.js';
import { hold, release } from './holds.js';
import { openIfDue } from './opening.js';
import { closeTurn, endTurnIfOver } from './turns.js';
import { checkBeyondHold, checkWish, type Sighting } from './wishes.js';

/** Each ticket that is given up leaves an empty place in the line. */
const maxTicketsEach = 100;

export interface Joining {
  readonly userId: number;
  /** Its lines become their wish. */
  readonly cartId?: string;
  readonly sale: Terms;
  readonly sightings?: readonly Sighting[];
}

interface Entry {
  readonly line: WaitingLine;
  readonly buyer: Buyer;
}

/** Gives a buyer a place, unless they hold one, and takes their wish. */
export function join(
  draft: Draft,
  joining: Joining,
): Outcome<{ line: WaitingLine; where: Whereabouts }> {
  const { userId, cartId, sale } = joining;
  const [stored, key] = [draft.get(lineKey), buyers.key(userId)];
  if (!draft.get(key)) return new Refusal('INVALID_ACCESS_TOKEN');
  if (!stored || stored.isOver) return new Refusal('NO_LINE');
  if (sale.hidden) return shopIsHidden;
  archiveOrder(draft, { userId, sale: stored });
  const opened = openIfDue(stored, draft.nowMs);
  const buyer = endTurnIfOver(draft, opened, draft.get(key) as Buyer, sale);

  const hasPlace = (whereIsBuyer(opened, buyer, draft.nowMs)?.state ?? 'missed') !== 'missed';
  const closed = checkSaleIsOpen(sale, draft.nowMs);
  if (closed?.code === 'SALE_CLOSED' && (!hasPlace || cartId !== undefined)) return closed;
  const wish = cartId === undefined ? undefined : wishIn(draft, userId, cartId, sale);
  if (wish instanceof Refusal) return wish;

  const placed = hasPlace ? { line: opened, buyer } : withTicket(opened, buyer);
  if (placed instanceof Refusal) return placed;
  const isNewWish = !!wish && packWish(wish) !== packWish(placeOf(placed.buyer)?.wish);
  const entry = isNewWish ? withWish(draft, placed, wish, joining) : placed;
  if (entry instanceof Refusal) return entry;

  if (entry.buyer !== buyer) saveBuyer(draft, entry.buyer);
  if (entry.line !== stored) draft.set(lineKey, entry.line);
  const where = whereIsBuyer(entry.line, entry.buyer, draft.nowMs) as Whereabouts;
  return { line: entry.line, where };
}

/** The cart's lines, unless an order of it would be refused whatever the stock. */
function wishIn(
  draft: Draft,
  userId: number,
  cartId: string,
  sale: Terms,
): Outcome<readonly Line[]> {
  const found = findOwnCart(draft, userId, cartId);
  if (found instanceof Refusal) return found;
  const { lines } = found.cart;
  if (lines.length === 0) return new Refusal('CART_EMPTY');
  if (found.buyer.order) return new Refusal('ORDER_OUT_OF_LIMIT');
  needItems(draft, lines);
  return checkWish(lines, detailsFrom(draft), sale) ?? lines;
}

function withTicket(line: WaitingLine, buyer: Buyer): Outcome<Entry> {
  const place = placeOf(buyer);
  const old = place && place.serial > line.serials ? place : undefined;
  // Leaving and joining again buys neither a second lot in the draw, nor a place to fall back on.
  if (old && (!drawOf(line) || buyer.order))
    return { line, buyer: withPlace(buyer, { ...old, hasLeft: undefined }) };
  const tickets = (old?.tickets ?? 0) + 1;
  if (tickets > maxTicketsEach)
    return new Refusal('TOO_MANY_TICKETS', `${maxTicketsEach} places in one line`);
  const joined = line.joined + 1;
  return {
    line: { ...line, joined },
    buyer: withPlace(buyer, { serial: line.serials + joined, tickets }),
  };
}

/** During a turn the new wish is held in place of the old, for the time that is left. */
function withWish(
  draft: Draft,
  { line, buyer }: Entry,
  wish: readonly Line[],
  { sightings }: Joining,
): Outcome<Entry> {
  const place = placeOf(buyer) as Place;
  if (place.turn) {
    const held = place.wish ?? [];
    const refusal = checkBeyondHold(draft, line, { wanted: wish, held }, sightings);
    if (refusal) return refusal;
    release(draft, line, held);
    hold(draft, line, wish);
  }
  return {
    line: line.hasWishes ? line : { ...line, hasWishes: true },
    buyer: withPlace(buyer, { ...place, wish }),
  };
}

export function leave(draft: Draft, { userId }: { userId: number }): Outcome<null> {
  const [line, buyer] = [draft.get(lineKey), draft.get(buyers.key(userId))];
  const where = line && buyer && whereIsBuyer(line, buyer, draft.nowMs);
  if (!where) return new Refusal('NOT_IN_LINE');
  closeTurn(draft, line, buyer, { hasLeft: true, wish: undefined });
  return null;
}
