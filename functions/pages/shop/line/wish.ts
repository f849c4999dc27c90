import { announce } from '../../common/frame.js';
import { ApiError, client } from '../../common/http.js';
import type { Kept } from '../../common/storage.js';
import type { Line, Place, Sale } from '../../common/types.js';
import { readLines } from '../account.js';
import { botToken } from '../bot-check.js';
import { keptForSale } from '../current-sale.js';
import { propagationMs, status } from './status.js';
import { currentPlace, join, leave } from './use-line.js';
import { wishWords } from './wish-words.js';

/** What the tabs of one browser know of the cart's last change. */
interface Sending {
  /** The place that has yet to be told of it, as it was then. A later choice or a hold outdates it. */
  readonly owedTo?: string;
  readonly sentAtMs?: number;
}

/** Equal for the same units, in any order. */
export function keyOfLines(lines: readonly Line[]): string {
  return String(lines.map((line) => `${line.item_id}:${line.count}`).sort());
}

export function isStanding(place: Place | null | undefined): place is Place {
  return !!place && place.state !== 'missed' && place.state !== 'ordered';
}

function isHolding(place: Place | null | undefined): place is Place {
  return place?.state === 'called' && place.wish.length > 0;
}

function keyOfPlace(place: Place): string {
  return `${place.ticket} ${isHolding(place)} ${keyOfLines(place.wish)}`;
}

/**
 * Keeps this browser's cart and the buyer's wish the same. Each device has a cart of its own, and
 * there is one wish. Only a change that the buyer made here is sent; any other difference is a
 * choice made elsewhere, which the cart follows. So two devices cannot undo each other.
 */
export class Wish {
  readonly #sending: Kept<Sending>;
  /** One is made for each drawing of the page, so this is what the buyer saw as they pressed. */
  readonly #onShow = status.value.place;

  constructor(
    userId: number,
    private readonly sale: Sale,
    private readonly cartId: Kept<string>,
  ) {
    this.#sending = keptForSale('wish', userId);
  }

  /** What would bring the two together. An emptied cart cannot be sent, so it stays apart. */
  stepFor(cart: readonly Line[], place: Place | null | undefined): 'send' | 'follow' | undefined {
    if (!isStanding(place) || keyOfLines(cart) === keyOfLines(place.wish)) return undefined;
    const isOwed = this.#sending.latest()?.owedTo === keyOfPlace(place);
    if (!isOwed && place.wish.length > 0) return 'follow';
    return cart.length > 0 ? 'send' : undefined;
  }

  /** How much longer an instance may still give the wish as it was before the last send. */
  get unsureMs(): number {
    const sinceMs = Date.now() - (this.#sending.latest()?.sentAtMs ?? 0);
    return sinceMs < 0 ? 0 : Math.max(0, propagationMs - sinceMs);
  }

  async join(): Promise<void> {
    const hasLines = (await readLines(this.cartId)).length > 0;
    const token = await botToken(this.sale, 'join');
    await this.#post(hasLines ? this.cartId.value : undefined, token);
  }

  /** Reads both afresh, since another tab may have done it already. */
  async reconcile(): Promise<void> {
    const [lines, place] = await Promise.all([readLines(this.cartId), currentPlace()]);
    const step = this.unsureMs > 0 ? undefined : this.stepFor(lines, place);
    if (step === 'send') return this.sendCart();
    if (step !== 'follow' || !place) return;
    await this.follow(place.wish);
    announce(isHolding(place) ? wishWords.followedHold : wishWords.followed);
  }

  /** The cart to make a change to. The place on show may be minutes older than the latest choice. */
  async linesToChange(): Promise<Line[]> {
    const lines = await readLines(this.cartId);
    if (!this.sale.line || this.unsureMs > 0) return lines;
    const place = await currentPlace();
    await this.#keepUnseenHold(place);
    if (!place || this.stepFor(lines, place) !== 'follow') return lines;
    await this.follow(place.wish);
    const followed = await readLines(this.cartId);
    if (keyOfLines(followed) !== keyOfLines(lines)) announce(wishWords.followed);
    return followed;
  }

  async sendCart(): Promise<void> {
    const place = await this.#standing();
    if (!place) return;
    this.#sending.set({ ...this.#sending.latest(), owedTo: keyOfPlace(place) });
    if ((await readLines(this.cartId)).length === 0) return;
    try {
      await this.#send(this.cartId.value as string);
    } catch (failure) {
      // Their turn still holds what it did, so that is what the cart must show.
      const held = status.value.place?.wish ?? [];
      if (isRefusal(failure, 'ITEM_OUT_OF_STOCK') && held.length > 0) await this.follow(held);
      throw failure;
    }
  }

  /** In a new cart, which becomes theirs only once the line has taken it. Nobody sees it half made. */
  async replace(lines: readonly Line[]): Promise<void> {
    const id = await newCart(lines);
    if (await this.#standing()) await this.#send(id);
    this.cartId.set(id);
  }

  /** Makes the cart what the wish is, but for any line that a cart may no longer take. */
  async follow(wish: readonly Line[]): Promise<void> {
    const id = await newCart();
    for (const line of wish) {
      await client.carts.add(id, line).catch((failure: unknown) => {
        if (!isRefusal(failure, 'ITEM_NOT_ON_SALE', 'ITEM_OUT_OF_LIMIT')) throw failure;
      });
    }
    this.cartId.set(id);
    this.#sending.set({ sentAtMs: this.#sending.latest()?.sentAtMs });
  }

  /** A page that knows of no place asks, since they may just have joined on another device. */
  async #standing(): Promise<Place | undefined> {
    const { place: known } = status.value;
    const place = isStanding(known) || !this.sale.line ? known : await currentPlace();
    return isStanding(place) ? place : undefined;
  }

  /** They chose believing that they could not have their wish, and would give it away unseen. */
  async #keepUnseenHold(place: Place | null): Promise<void> {
    if (!isHolding(place) || this.#onShow?.state === 'called') return;
    await this.follow(place.wish);
    throw new Error(wishWords.nowHeld);
  }

  /** The same request joins the line, which a buyer who has missed or left has not asked for. */
  async #send(cartId: string): Promise<void> {
    const token = await botToken(this.sale, 'join');
    const before = await currentPlace();
    if (!isStanding(before)) return;
    await this.#keepUnseenHold(before);
    try {
      const after = await this.#post(cartId, token);
      // The turn ended while the request was on its way.
      if (after.ticket !== before.ticket) await leave();
    } catch (failure) {
      if (isRefusal(failure, 'ITEM_OUT_OF_STOCK'))
        failure.message = before.wish.length > 0 ? wishWords.holdStays : wishWords.cannotHold;
      throw failure;
    }
  }

  async #post(cartId: string | undefined, token: string | undefined): Promise<Place> {
    const place = await join({ cart_id: cartId, bot_token: token });
    this.#sending.set({ sentAtMs: Date.now() });
    return place;
  }
}

function isRefusal(failure: unknown, ...codes: string[]): failure is ApiError {
  return failure instanceof ApiError && codes.includes(failure.code);
}

export async function newCart(items?: readonly Line[]): Promise<string> {
  return (await client.carts.create({ items })).cart_id;
}
