import type { VNode } from 'preact';
import { Button } from '../common/controls.js';
import { nameOf, number, productNameOf } from '../common/format.js';
import { Picture } from '../common/picture.js';
import { openProduct, productHref, unlessElsewhere } from './address.js';
import type { Shopper } from './catalogue.js';
import {
  heldOf,
  mayChoose,
  noneLeft,
  unitsFor,
  whyNotAdd,
  whyUnavailable,
  wouldHoldUp,
  type Reach,
} from './limits.js';
import {
  fewLeft,
  keyOf,
  limitsOf,
  optionNameOf,
  pictureOf,
  priceOf,
  type Product,
} from './product.js';
import { words } from './words.js';

const optionsOnCard = 5;

function Options({ items, reach }: Pick<Product, 'items'> & { reach: Reach }): VNode {
  return (
    <>
      {items.slice(0, optionsOnCard).map((item) =>
        unitsFor(item, reach) > 0 ? (
          <span key={item.id}>{optionNameOf(item)}</span>
        ) : (
          <s key={item.id}>
            {optionNameOf(item)}
            <span class="unseen">{whyUnavailable(item, reach)}</span>
          </s>
        ),
      )}
      {items.length > optionsOnCard && <span>+{items.length - optionsOnCard}</span>}
    </>
  );
}

interface CardProps {
  readonly product: Product;
  readonly shopper: Shopper;
  readonly reach: Reach;
}

export function ProductCard({ product, shopper, reach }: CardProps): VNode {
  const key = keyOf(product);
  const onOpen = (): void => openProduct(key);
  const { items } = product;
  const [first] = items;
  const stock = items.reduce((units, item) => units + unitsFor(item, reach), 0);
  const isSingle = items.length === 1;
  const isShut = !items.some((item) => mayChoose(item, reach));
  const gone = items.some((item) => item.stock > 0) ? words.reserved : noneLeft(reach);
  const obstacle = isShut ? gone : isSingle ? whyNotAdd(first, shopper.account, reach) : undefined;
  const action = obstacle ?? (!isSingle ? words.choose : stock > 0 ? words.add : words.waitFor);
  const flag = items.some((item) => heldOf(item, reach) > 0)
    ? words.heldForYou
    : stock <= fewLeft && (stock > 0 ? words.left(number(stock)) : gone);
  return (
    <li class={stock === 0 ? 'product-card sold-out' : 'product-card'}>
      <Picture url={pictureOf(product)} />
      <h2>
        <a href={productHref(key)} aria-haspopup="dialog" onClick={unlessElsewhere(onOpen)}>
          {productNameOf(first)}
        </a>
      </h2>
      <p class="price">{priceOf(product)}</p>
      {flag && <p class="flag">{flag}</p>}
      <p class="facts muted">
        {(!isSingle || first.variant) && <Options items={items} reach={reach} />}
        {isSingle && limitsOf(first).map((text) => <span key={text}>{text}</span>)}
      </p>
      <Button
        label={`${action} ${isSingle ? nameOf(first) : productNameOf(first)}`}
        isOff={!!obstacle || (isSingle && !shopper.isReady)}
        onPress={
          isSingle && !wouldHoldUp(first, shopper.account, reach)
            ? () => shopper.add(first)
            : onOpen
        }
      >
        {action}
      </Button>
    </li>
  );
}
