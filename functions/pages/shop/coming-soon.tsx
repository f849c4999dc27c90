import type { VNode } from 'preact';
import { SignOut } from '../common/account.js';
import { session } from '../common/session.js';
import type { Sale } from '../common/types.js';
import { ShopFrame } from './frame.js';
import { Masthead } from './masthead.js';
import { MyOrders } from './my-orders.js';
import { words } from './words.js';

/** All that a hidden shop shows. A buyer can still look up what they ordered before. */
export function ComingSoon({ sale }: { sale: Sale }): VNode {
  const tools = session.value && (
    <>
      <MyOrders />
      <SignOut />
    </>
  );
  return (
    <ShopFrame tools={tools}>
      <div class="door">
        <Masthead sale={{ ...sale, title: words.comingSoon }} notice={words.comeBack} />
      </div>
    </ShopFrame>
  );
}
