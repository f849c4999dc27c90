import { useEffect, useRef, useState } from 'preact/hooks';
import type { CheckoutParams, PaymentOptions } from '../../lib/client/index.js';
import { sleep } from '../../lib/client/time.js';
import { client, type ApiError } from '../common/http.js';
import type { Order } from '../common/types.js';
import { returnUrl } from './address.js';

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

/** The way to Stripe's page and back. */
export function useCard(
  order: Order,
  reload: () => Promise<void>,
  country: string | undefined,
): Card {
  const [state, setState] = useState<Pick<Card, 'stage' | 'error' | 'waitSeconds'>>({
    stage: order.in_checkout ? 'confirming' : 'idle',
  });
  const latest = useRef(new AbortController());
  // Each try reads it afresh, since the buyer may change it while they are in the queue.
  const wanted = useRef(country);
  wanted.current = country;

  /** Shows how a step is going, until it ends or something else is begun. */
  async function show(
    [first, later]: [Stage, Stage],
    step: (options: PaymentOptions) => Promise<void>,
  ): Promise<void> {
    latest.current.abort();
    const { signal } = (latest.current = new AbortController());
    const update = (next: typeof state): void => void (signal.aborted || setState(next));
    let waits = 0;
    async function onWait({ waitSeconds }: ApiError): Promise<void> {
      // The deadline has moved. Later moves come with the usual poll.
      if (waits++ === 0) await reload();
      update({ stage: later, waitSeconds });
    }

    update({ stage: first });
    try {
      await step({ signal, onWait });
      update({ stage: 'idle' });
    } catch (error) {
      // The order may have ended.
      if (!signal.aborted) await reload();
      update({ stage: 'idle', error: error as ApiError });
    }
  }

  async function leave(options: PaymentOptions): Promise<void> {
    const params = (): CheckoutParams => ({ return_url: returnUrl(), country: wanted.current });
    location.assign((await client.orders.checkout(order.id, params, options)).url);
    await sleep(leavingMs);
  }

  function confirm(): void {
    void show(['confirming', 'unconfirmed'], (options) =>
      client.orders.confirm(order.id, options).then(reload),
    );
  }

  useEffect(() => {
    if (order.in_checkout) confirm();
    // The Back button may bring the page back as it was left, without loading it.
    const onShow = ({ persisted }: PageTransitionEvent): void => void (persisted && confirm());
    addEventListener('pageshow', onShow);
    return () => {
      latest.current.abort();
      removeEventListener('pageshow', onShow);
    };
  }, []);

  return {
    ...state,
    confirm,
    pay: () => void show(['opening', 'queued'], leave),
    stop() {
      latest.current.abort();
      setState({ stage: 'idle' });
    },
  };
}
