import { cardStepOf, inWords } from '../money.js';

const currencies =
  `AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD
  BWP BYN BZD CAD CDF CHF CLP CNY COP CRC CVE CZK DJF DKK DOP DZD EGP ETB EUR FJD FKP GBP GEL GIP GMD
  GNF GTQ GYD HKD HNL HTG HUF IDR ILS INR ISK JMD JOD JPY KES KGS KHR KMF KRW KWD KYD KZT LAK LBP LKR
  LRD LSL MAD MDL MGA MKD MMK MNT MOP MUR MVR MWK MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK
  PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR SEK SGD SHP SLE SOS SRD STD SZL THB TJS TND TOP TRY
  TTD TWD TZS UAH UGX USD UYU UZS VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW`.split(/\s+/);

/** In other currencies the least depends on the day's rate, and only Stripe knows it. */
const leastCharges: Record<string, number> = {
  ...{ AED: 200, AUD: 50, BGN: 100, BRL: 50, CAD: 50, CHF: 50, CZK: 1_500, DKK: 250, EUR: 50 },
  ...{ GBP: 30, HKD: 400, HUF: 17_500, INR: 50, JPY: 50, MXN: 1_000, MYR: 200, NOK: 300, NZD: 50 },
  ...{ PLN: 200, RON: 200, SEK: 300, SGD: 50, THB: 1_000, USD: 50 },
};

export function isCardCurrency(currency: string): boolean {
  return currencies.includes(currency);
}

/** Why Stripe would not charge this. Nothing needs no charge, and a part may be under the least. */
export function whyNotCharge(
  amount: number,
  currency: string,
  { isPart }: { isPart?: boolean } = {},
): string | undefined {
  const [least = 0, step] = [isPart ? 0 : leastCharges[currency], cardStepOf(currency)];
  if (amount > 0 && amount < least) return `a card payment is at least ${inWords(least, currency)}`;
  return amount % step ? `a card payment is a multiple of ${inWords(step, currency)}` : undefined;
}
