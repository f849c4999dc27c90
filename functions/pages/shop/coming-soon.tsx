import type { VNode } from 'preact';
import { SignOut } from '../common/account.js';
import { session } from '../common/session.js';
import { ShopFrame } from './frame.js';
import { MyOrders } from './my-orders.js';
import { words } from './words.js';

/** All that a hidden shop shows. A buyer can still look up what they ordered before. */
export function ComingSoon(): VNode {
  const tools = session.value && (
    <>
      <MyOrders />
      <SignOut />
    </>
  );
  return (
    <ShopFrame tools={tools}>
      <div class="card stack sign-in">
        <h1>{words.comingSoon}</h1>
        <p class="muted">{words.comeBack}</p>
      </div>
    </ShopFrame>
  );
}
