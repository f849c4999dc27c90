import type Stripe from 'stripe';
import type { StripeConfig } from '../../../config.js';
import { minuteMs, secondMs } from '../../../engine/index.js';
import { logSparingly } from '../../../log.js';
import {
  endedWell,
  type CardPayment,
  type Part,
  type Refund,
  type SessionFacts,
} from '../model.js';
import { fromStripe, toStripe } from '../money.js';
import type { Checkout } from '../rules/checkout.js';
import { askKey, factsOf, idOf, partKey, refundOf } from './facts.js';
import { failureIn, isKeyFault, NotCalled, wordsOf } from './failures.js';
import { orderKey, sessionParamsOf } from './session-params.js';

/** Leaves a request time to say what happened. The SDK would wait 80 s, and retry by itself. */
const callTimeoutMs = 3_000;
/** How long a key that may not read charges is taken to stay so. */
const withoutCardsMs = 15 * minuteMs;

/** The events that a shop's endpoint needs. */
export const eventTypes = [
  ...['completed', 'expired', 'async_payment_succeeded'].map((what) => `checkout.session.${what}`),
  ...['created', 'updated', 'failed'].map((what) => `refund.${what}`),
  ...['created', 'updated', 'closed'].map((what) => `charge.dispute.${what}`),
];

/** What an event is about. Nothing else in it is believed: the facts are fetched afresh. */
export type Hint = { id: string } & (
  | { orderId: string; sessionId: string }
  | { intentId: string }
  | object
);

/** Makes one call to an endpoint, at an instant that its rate limit allows. */
type Pace = <T>(endpoint: string, call: () => Promise<T>) => Promise<T>;

/** Every call to Stripe, in the shop's own terms. */
export class StripeClient {
  #withoutCardsUntilMs = 0;

  private constructor(
    readonly stripe: Stripe,
    private readonly webhookSecret: string | undefined,
    private readonly pace: Pace,
  ) {}

  /** The SDK is loaded here, so that a shop which takes no cards starts without it. */
  static async load(config: StripeConfig, pace: Pace): Promise<StripeClient> {
    const { default: Sdk } = await import('stripe');
    const at = config.url === undefined ? undefined : new URL(config.url);
    const stripe = new Sdk(config.secretKey, {
      timeout: callTimeoutMs,
      maxNetworkRetries: 0,
      telemetry: false,
      ...(at && { host: at.hostname, port: at.port, protocol: 'http' }),
    });
    return new StripeClient(stripe, config.webhookSecret, pace);
  }

  /** The queue for pages has given this call its instant already. */
  async openSession(checkout: Checkout): Promise<{ id: string; url: string }> {
    const idempotencyKey = `${checkout.order.id}-${checkout.payment.request.attempt}`;
    const params = sessionParamsOf(checkout);
    const { id, url } = await this.stripe.checkout.sessions.create(params, { idempotencyKey });
    return { id, url: url ?? '' };
  }

  /** With `close`, it is first expired. If that fails, it may have been paid, or closed all the same. */
  async session(id: string, close: boolean): Promise<SessionFacts> {
    const { sessions } = this.stripe.checkout;
    let notClosed: unknown;
    const orElse = (error: unknown): undefined => {
      if (error instanceof NotCalled) throw error;
      notClosed = error;
    };
    try {
      const expired = close && (await this.pace('close', () => sessions.expire(id)).catch(orElse));
      const facts = factsOf(expired || (await this.#look(id)));
      if (facts.status === 'open' && isKeyFault(notClosed)) throw notClosed;
      return facts;
    } catch (error) {
      if (!close || failureIn(error)?.code !== 'resource_missing') throw error;
      const problem = 'Stripe does not know its payment page. Has the key been changed?';
      return { id, status: 'expired', intentId: null, amount: 0, currency: '', problem };
    }
  }

  /** With the card that paid. A key that may not read that still takes payments. */
  async #look(id: string): Promise<Stripe.Checkout.Session> {
    const look = (expand?: string[]): Promise<Stripe.Checkout.Session> =>
      this.pace('look', () => this.stripe.checkout.sessions.retrieve(id, { expand }));
    if (Date.now() < this.#withoutCardsUntilMs) return look();
    try {
      return await look(['payment_intent.latest_charge']);
    } catch (error) {
      if (![400, 403].includes(failureIn(error)?.statusCode ?? 0)) throw error;
      const session = await look();
      this.#withoutCardsUntilMs = Date.now() + withoutCardsMs;
      logSparingly('stripe_card_unread', { reason: wordsOf(error) });
      return session;
    }
  }

  async refunds(intentId: string): Promise<Refund[]> {
    const all: Refund[] = [];
    for (let hasMore = true; hasMore;) {
      const of = { payment_intent: intentId, limit: 100, starting_after: all.at(-1)?.id };
      const page = await this.pace('refunds', () => this.stripe.refunds.list(of));
      all.push(...page.data.map(refundOf));
      hasMore = page.has_more;
    }
    return all;
  }

  async disputes(intentId: string): Promise<Pick<CardPayment, 'dispute' | 'lost'>> {
    const of = { payment_intent: intentId, limit: 100 };
    const { data } = await this.pace('disputes', () => this.stripe.disputes.list(of));
    const lost = data.filter(({ status }) => status === 'lost');
    const gravest = lost[0] ?? data.find(({ status }) => !endedWell(status)) ?? data[0];
    const amounts = lost.map(({ amount, currency }) => fromStripe(amount, currency.toUpperCase()));
    return { dispute: gravest?.status, lost: amounts.reduce((a, b) => a + b, 0) || undefined };
  }

  /** Of all that is left. Stripe refuses to refund that twice, whoever asks and under whatever key. */
  async refund(intentId: string, ask: number): Promise<void> {
    const params = { payment_intent: intentId, metadata: { [askKey]: ask } };
    await this.pace('refund', () => this.stripe.refunds.create(params));
  }

  async refundPart(intentId: string, currency: string, part: Part): Promise<void> {
    const [amount, metadata] = [toStripe(part.amount, currency), { [partKey]: part.n }];
    const params = { payment_intent: intentId, amount, metadata };
    const idempotencyKey = `${intentId}-part-${part.n}-${part.attempt}`;
    await this.pace('refund', () => this.stripe.refunds.create(params, { idempotencyKey }));
  }

  async orderOf(intentId: string): Promise<string | undefined> {
    const intent = await this.pace('intent', () => this.stripe.paymentIntents.retrieve(intentId));
    return intent.metadata[orderKey];
  }

  /** Undefined unless Stripe signed these very bytes in the last five minutes. */
  verify(body: Buffer, signature: string): Hint | undefined {
    try {
      return hintIn(this.stripe.webhooks.constructEvent(body, signature, this.webhookSecret ?? ''));
    } catch {
      return undefined;
    }
  }

  /** A page of the events since then, newest first, whether or not they were delivered. */
  async events(sinceMs: number, after?: string): Promise<{ hints: Hint[]; hasMore: boolean }> {
    const created = { gte: Math.floor(sinceMs / secondMs) };
    const params = { types: eventTypes, created, limit: 100, starting_after: after };
    const page = await this.pace('events', () => this.stripe.events.list(params));
    return { hints: page.data.map(hintIn), hasMore: page.has_more };
  }
}

function hintIn({ id, type, data }: Stripe.Event): Hint {
  if (!eventTypes.includes(type)) return { id };
  const about = data.object as Stripe.Checkout.Session | Stripe.Refund | Stripe.Dispute;
  if (about.object === 'checkout.session') {
    return { id, orderId: about.metadata?.[orderKey] ?? '', sessionId: about.id };
  }
  const intentId = idOf(about.payment_intent);
  return intentId ? { id, intentId } : { id };
}
