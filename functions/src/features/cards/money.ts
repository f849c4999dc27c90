/** What Stripe's amount is, times ISO's, where their minor units differ. */
const stripeOverIso: Record<string, [times: number, over: number]> = {
  ISK: [100, 1],
  UGX: [100, 1],
  MGA: [1, 100],
};

/** Not whole if Stripe cannot charge it, and Stripe then refuses it. */
export function toStripe(amount: number, currency: string): number {
  const [times, over] = stripeOverIso[currency] ?? [1, 1];
  return (amount * times) / over;
}

export function fromStripe(amount: number, currency: string): number {
  const [times, over] = stripeOverIso[currency] ?? [1, 1];
  return (amount * over) / times;
}
