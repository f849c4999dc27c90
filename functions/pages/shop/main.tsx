import type { VNode } from 'preact';
import { showPage } from '../common/frame.js';
import { say } from '../common/language.js';
import { useSale } from '../common/sale.js';
import { session } from '../common/session.js';
import { useSignal } from '../common/signal.js';
import { Await } from '../common/states.js';
import type { Sale } from '../common/types.js';
import type { Loaded } from '../common/use-load.js';
import { previewKey } from './address.js';
import { ComingSoon } from './coming-soon.js';
import { useSaleOnShow } from './current-sale.js';
import { openedLink } from './email-link.js';
import { FinishLink } from './finish-link.js';
import { ShopFrame } from './frame.js';
import { LinePanel } from './line/panel.js';
import { TabTitle } from './line/turn.js';
import { useIsWaiting, useLineWatch } from './line/use-line.js';
import { useLateLook, useTabTitle } from './look.js';
import { Masthead } from './masthead.js';
import { Shop } from './shop.js';
import { WaysIn } from './sign-in.js';
import { Visitor } from './visitor.js';
import { words } from './words.js';

function Page({ sale }: { sale: Loaded<Sale> }): VNode {
  const [user, link] = [useSignal(session), useSignal(openedLink)];
  if (sale.data && !link) {
    if (previewKey) return <Visitor sale={sale.data} reloadSale={sale.reload} />;
    if (sale.data.hidden) return <ComingSoon sale={sale.data} />;
    // Another buyer, or the next sale, starts with nothing of the last one's.
    const key = `${user?.user_id} ${sale.data.id}`;
    if (user) return <Shop key={key} user={user} sale={sale.data} reloadSale={sale.reload} />;
    if (sale.data.sign_up) return <Visitor sale={sale.data} reloadSale={sale.reload} />;
  }
  return (
    <ShopFrame>
      <div class="door stack">
        <Await of={sale}>
          {(loaded) => (
            <>
              <Masthead sale={loaded} />
              {!link && <LinePanel sale={loaded} />}
              <div class="card stack sign-in">
                {link ? (
                  <FinishLink link={link} sale={loaded} />
                ) : (
                  <>
                    <h2>{words.signInToBuy}</h2>
                    <WaysIn sale={loaded} />
                  </>
                )}
              </div>
            </>
          )}
        </Await>
      </div>
    </ShopFrame>
  );
}

function App(): VNode {
  const sale = useSale(useIsWaiting() ? 120_000 : undefined);
  useSaleOnShow(sale.data?.id);
  useLineWatch(sale);
  useLateLook();
  const title = useTabTitle(sale.data);
  return (
    <>
      <TabTitle sale={sale.data} title={title} />
      <Page sale={sale} />
    </>
  );
}

document.documentElement.lang = say('en', 'zh-Hans');
showPage(<App />);
