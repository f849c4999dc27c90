import type { ComponentChildren, VNode } from 'preact';
import { WaryButton } from '../../common/controls.js';
import { deadline, nameOf } from '../../common/format.js';
import { money } from '../../common/money.js';
import type { Item, Place, Sale } from '../../common/types.js';
import { useLoad } from '../../common/use-load.js';
import { linesOf, readItems, type Cart, type CartLine } from '../account.js';
import { useSizes, type Listing } from '../catalogue.js';
import { unitsFor, useReach, whyNotAdd, whyShort, type Reach } from '../limits.js';
import { optionNameOf } from '../product.js';
import type { Buyer } from '../use-buyer.js';
import { words as shopWords } from '../words.js';
import { wishWords as words } from './wish-words.js';
import { keyOfLines } from './wish.js';

export interface Shopping {
  readonly buyer: Buyer;
  readonly listing: Listing;
}

/** The wish with its items, which are the cart's unless the two are apart. */
function useWished({ wish }: Place, { account, isApart }: Buyer): Cart | undefined {
  const known = wish.flatMap(({ item_id, count }) => {
    const line = account.data?.cart.find(({ item }) => item.id === item_id);
    return line ? [{ item: line.item, count }] : [];
  });
  const missing = isApart && known.length < wish.length ? wish : [];
  const read = useLoad(keyOfLines(missing), () => readItems(missing));
  if (known.length === wish.length) return known;
  return missing.length > 0 && !read.isStale ? read.data : undefined;
}

function Listed({ lines }: { lines: Cart }): VNode {
  return (
    <span class="listed">
      {lines.map(({ item, count }) => (
        <span key={item.id}>
          {count} × {nameOf(item)}
        </span>
      ))}
    </span>
  );
}

function Note(props: { tone: string; text: ComponentChildren; children?: VNode | false }): VNode {
  return (
    <div class={`note wish ${props.tone}`}>
      <p>{props.text}</p>
      {props.children}
    </div>
  );
}

function whatBecameOf(item: Item, reach: Reach): string {
  const [name, { short }] = [nameOf(item), words];
  if (item.on_sale === false) return short.offSale(name);
  if (item.stock === 0) return reach.mayComeBack ? short.noneNow(name) : short.soldOut(name);
  return unitsFor(item, reach) > 0 ? short.tooFew(name) : short.reserved(name);
}

interface ShortProps extends Shopping {
  readonly line: CartLine;
  readonly reach: Reach;
  readonly isAlone: boolean;
}

/** One item that cannot be had, with the ways round it. */
function Short({ line, reach, isAlone, buyer, listing }: ShortProps): VNode {
  const { item } = line;
  const sizes = useSizes(item, listing).filter(
    (size) => unitsFor(size, reach) > 0 && !whyNotAdd(size, buyer.account.data, reach, line),
  );
  const text = (
    <>
      <strong>{whatBecameOf(item, reach)}</strong> {words.keepsPlace}{' '}
      {!isAlone && words.allOrNothing}
    </>
  );
  return (
    <Note tone="warn" text={text}>
      {!buyer.isApart && (
        // Made anew when the sizes change, so that a click is never for one that has moved there.
        <div class="ways" key={sizes.map((size) => size.id).join()}>
          {sizes.map((size) => (
            <WaryButton
              key={size.id}
              kind="small"
              isOff={!buyer.isReady}
              onPress={() => buyer.switchTo(size, line)}
            >
              {shopWords.switchTo(optionNameOf(size))}
              {size.price !== item.price && ` · ${money(size.price)}`}
            </WaryButton>
          ))}
          {!isAlone && (
            <WaryButton
              kind="small"
              isOff={!buyer.isReady}
              onPress={() => buyer.remove(item, line.count)}
            >
              {words.goWithout}
            </WaryButton>
          )}
        </div>
      )}
    </Note>
  );
}

function Apart({ place, wished, buyer }: { place: Place; wished: Cart; buyer: Buyer }): VNode {
  const cart = buyer.account.data?.cart ?? [];
  const isEmptied = cart.length === 0;
  // A cart cannot take what is off sale.
  const onSale = wished.filter(({ item }) => item.on_sale !== false);
  const mayPutBack = onSale.length > 0 && keyOfLines(linesOf(onSale)) !== keyOfLines(linesOf(cart));
  const text = (
    <>
      {place.state !== 'called' && (
        <>
          <strong>{words.stillFor}</strong> <Listed lines={wished} />{' '}
        </>
      )}
      {isEmptied ? mayPutBack && words.emptied : words.differs}
    </>
  );
  return (
    <Note tone="" text={wished.length > 0 ? text : words.unsent}>
      <div class="ways">
        {mayPutBack && (
          <WaryButton kind="small" onPress={() => buyer.followWish(place.wish)}>
            {words.putBack}
          </WaryButton>
        )}
        {!isEmptied && (
          <WaryButton kind="small" onPress={buyer.sendCart}>
            {words.useCart}
          </WaryButton>
        )}
      </div>
    </Note>
  );
}

interface WishProps extends Shopping {
  readonly sale: Sale;
  readonly place: Place;
  readonly hasStock: boolean;
}

/** The truth about what this buyer has chosen, for one who has a place. */
export function WishNotes({ sale, place, hasStock, ...shopping }: WishProps): VNode | null {
  const { buyer } = shopping;
  const [reach, wished] = [useReach(sale), useWished(place, buyer)];
  if (!wished) return null;
  const apart = buyer.isApart && <Apart place={place} wished={wished} buyer={buyer} />;
  if (wished.length === 0)
    return apart || <Note tone="" text={place.turn_ends_at ? words.noneInTurn : words.none} />;

  const short = wished.filter(({ item }) => place.short.includes(item.id));
  // The place may be minutes old, so it promises nothing that the stock on show belies.
  const isThere = hasStock && !short.length && !wished.some((line) => whyShort(line, reach));
  const outlook = place.likely_in_stock ? 'likely' : 'unlikely';
  const held = place.turn_ends_at && (
    <>
      <strong>{words.heldUntil(deadline(place.turn_ends_at))}</strong> <Listed lines={wished} />
    </>
  );
  const chosen = place.state === 'before_opening' && !apart && short.length === 0 && (
    <>
      <strong>{words.chosen}</strong> <Listed lines={wished} />
    </>
  );
  return (
    <>
      {chosen && <Note tone="" text={chosen} />}
      {held && <Note tone="held" text={held} />}
      {isThere && place.likely_in_stock !== null && <p class={outlook}>{words[outlook]}</p>}
      {short.map((line) => (
        <Short
          key={line.item.id}
          line={line}
          reach={reach}
          isAlone={wished.length === 1}
          {...shopping}
        />
      ))}
      {apart}
    </>
  );
}
