import type { z } from 'zod';
import { isoTime, optionalTime } from '../../engine/pure.js';
import { saleNumberOf, type SaleSettings } from './model.js';
import { decimalsOf } from './money.js';
import type { sale, saleSettings } from './schemas.js';

export type SaleReply = z.infer<typeof sale>;
type SettingsReply = z.infer<typeof saleSettings>;

export function saleSettingsView(sale: SaleSettings): SettingsReply {
  return {
    opens_at: optionalTime(sale.opensAtMs),
    closes_at: optionalTime(sale.closesAtMs),
    payment_window_seconds: sale.paymentWindowSeconds,
    title: sale.title,
    currency: sale.currency,
    currency_decimals: decimalsOf(sale.currency),
    max_cart_units: sale.maxCartUnits,
    sign_up: sale.signUp,
    payment: sale.payment,
    shipping_countries: sale.shippingCountries && [...sale.shippingCountries],
    mail_from: sale.mailFrom,
    line: sale.line && {
      turn_seconds: sale.line.turnSeconds,
      per_minute: sale.line.perMinute,
      ...(sale.line.beacon && { beacon: true }),
    },
    one_per_person: sale.onePerPerson,
    bot_check: sale.botCheck,
    shipping_rates:
      sale.shippingRates?.map(({ name, amount, countries, freeFrom }) => ({
        ...{ name, amount, countries: [...countries] },
        ...(freeFrom !== undefined && { free_from: freeFrom }),
      })) ?? null,
    tax: sale.tax,
    promotion_codes: sale.promotionCodes,
    ...(sale.hidden && { hidden: true }),
  };
}

export function saleView(sale: SaleSettings, nowMs: number): SaleReply {
  return { id: saleNumberOf(sale), ...saleSettingsView(sale), now: isoTime(nowMs) };
}
