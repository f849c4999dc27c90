import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button, Dialog } from '../common/controls.js';
import { nameOf } from '../common/format.js';
import { money } from '../common/money.js';
import { Picture } from '../common/picture.js';
import { sessionLapsed } from '../common/session.js';
import type { Item, Sale } from '../common/types.js';
import { previewKey } from './address.js';
import { useListing } from './catalogue.js';
import { CloseButton } from './close-button.js';
import { chosenId } from './email-link.js';
import { ShopFrame } from './frame.js';
import { LinePanel } from './line/panel.js';
import { Masthead } from './masthead.js';
import { Products } from './products.js';
import { Shelf } from './shelf.js';
import { signInWords } from './sign-in-words.js';
import { WaysIn } from './sign-in.js';
import { words } from './words.js';

function Chosen({ item }: { item: Item }): VNode {
  return (
    <ul class="lines chosen">
      <li>
        <Picture url={item.image_url} />
        <div>
          {nameOf(item)}
          <small>{signInWords.waitsInCart}</small>
        </div>
        <span class="figure">{money(item.price)}</span>
      </li>
    </ul>
  );
}

/** The shop for someone who has not signed in, while anyone may sign up. */
export function Visitor({
  sale,
  reloadSale,
}: {
  sale: Sale;
  reloadSale: () => Promise<void>;
}): VNode {
  const listing = useListing(sale, reloadSale);
  const [asking, setAsking] = useState<{ item?: Item } | undefined>(
    sessionLapsed.value ? {} : undefined,
  );

  function ask(item?: Item): void {
    chosenId.set(item?.id);
    setAsking({ item });
  }

  const close = (): void => setAsking(undefined);
  return (
    <ShopFrame
      tools={
        <Button kind="small" onPress={() => ask()}>
          {words.signIn}
        </Button>
      }
    >
      <Masthead sale={sale} listing={listing} />
      <LinePanel sale={sale} />
      <Shelf listing={listing} />
      <Products listing={listing} shopper={{ isReady: true, add: ask }} sale={sale} />
      {asking && (
        <Dialog title={words.signInToBuy} kind="entry" onClose={close}>
          {asking.item && <Chosen item={asking.item} />}
          {previewKey ? <p class="note">{words.onlyPreview}</p> : <WaysIn sale={sale} />}
          <CloseButton onPress={close} />
        </Dialog>
      )}
    </ShopFrame>
  );
}
