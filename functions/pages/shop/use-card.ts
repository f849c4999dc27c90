import { useEffect, useRef, useState } from 'preact/hooks';
import { ApiError, send } from '../common/http.js';
import type { Order } from '../common/types.js';
import { returnUrl } from './address.js';

/** For a failure that names no wait of its own. */
const pauseMs = 3_000;
/** If the page is still here by then, the buyer has stopped the browser from leaving. */
const leavingMs = 10_000;

/** `queued` is `opening`, and `unconfirmed` is `confirming`, after a try has been turned away. */
type Stage = 'idle' | 'opening' | 'queued' | 'confirming' | 'unconfirmed';

export interface Card {
  readonly stage: Stage;
  readonly error?: ApiError;
  readonly waitSeconds?: number;
  readonly pay: () => void;
  readonly confirm: () => void;
  readonly stop: () => void;
}

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** The way to Stripe's page and back. An order has one page, so neither call needs a key. */
export function useCard(
  order: Order,
  reload: () => Promise<void>,
  country: string | undefined,
): Card {
  const [state, setState] = useState<Pick<Card, 'stage' | 'error' | 'waitSeconds'>>({
    stage: order.in_checkout ? 'confirming' : 'idle',
  });
  const latest = useRef(0);
  // Each try reads it afresh, since the buyer may change it while they are in the queue.
  const wanted = useRef(country);
  wanted.current = country;

  /** Tries for as long as it takes, at the server's pace, unless something else is begun. */
  async function persist(
    [first, later]: [Stage, Stage],
    step: 'checkout' | 'confirm',
    then: (reply: string) => Promise<void>,
  ): Promise<void> {
    const turn = ++latest.current;
    const isWanted = (): boolean => turn === latest.current;
    setState({ stage: first });
    for (let tries = 1; isWanted(); tries++) {
      const body =
        step === 'checkout' ? { return_url: returnUrl(), country: wanted.current } : undefined;
      try {
        const { text } = await send(`orders/${order.id}/${step}`, { method: 'POST', body });
        if (body && body.country !== wanted.current) continue;
        if (isWanted()) await then(text);
        if (isWanted()) setState({ stage: 'idle' });
        return;
      } catch (failure) {
        const error = failure as ApiError;
        // Only the operator can mend a key that Stripe refuses.
        const isFinal = !error.isTransient || error.code === 'SHOP_MISCONFIGURED';
        // The deadline has moved, or the order has ended. Later moves come with the usual poll.
        if (tries === 1 || isFinal) await reload();
        if (!isWanted()) return;
        if (isFinal) return setState({ stage: 'idle', error });
        setState({ stage: later, waitSeconds: error.waitSeconds });
        await sleep((error.retryAfterMs || pauseMs) + Math.random() * 400);
      }
    }
  }

  function leave(reply: string): Promise<void> {
    location.assign((JSON.parse(reply) as { url: string }).url);
    return sleep(leavingMs);
  }

  const confirm = (): void => void persist(['confirming', 'unconfirmed'], 'confirm', reload);

  useEffect(() => {
    if (order.in_checkout) confirm();
    // The Back button may bring the page back as it was left, without loading it.
    const onShow = ({ persisted }: PageTransitionEvent): void => void (persisted && confirm());
    addEventListener('pageshow', onShow);
    return () => {
      latest.current++;
      removeEventListener('pageshow', onShow);
    };
  }, []);

  return {
    ...state,
    confirm,
    pay: () => void persist(['opening', 'queued'], 'checkout', leave),
    stop() {
      latest.current++;
      setState({ stage: 'idle' });
    },
  };
}
