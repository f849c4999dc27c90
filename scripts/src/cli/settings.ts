import { InvalidArgumentError, Option, type Command } from 'commander';
import { errors, kindOf, saleEdit } from '#functions/http';
import {
  checkSaleIsOpen,
  mostCartUnits,
  Refusal,
  saleView,
  type SaleEdit,
  type SaleSettings,
} from '#functions/shop';
import type { Store } from '#functions/store';
import { UserError } from '../user-error.js';
import { print, table } from '../output.js';
import { chargeWarnings } from './charge-warnings.js';
import { wholeNumber } from './options.js';
import { addRate, describeRates, rateExample, ratesIn, type TypedRates } from './shipping-rates.js';
import type { TargetOptions } from './target.js';

const off = 'off';
const unitSeconds: Record<string, number> = { '': 1, s: 1, m: 60, h: 3_600, d: 86_400 };

/** A time as it was typed, or a number of seconds from now. */
type Instant = string | number;

type Switch = 'on' | typeof off;

export interface SettingOptions extends TargetOptions {
  readonly opensAt?: Instant;
  readonly closesAt?: Instant;
  readonly paymentWindow?: number | typeof off;
  readonly title?: string;
  readonly currency?: string;
  readonly keepAmounts?: boolean;
  readonly maxCartUnits?: number;
  readonly signUp?: Switch;
  readonly onePerPerson?: Switch;
  readonly botCheck?: Switch;
  readonly hidden?: Switch;
  readonly beacon?: Switch;
  readonly payment?: string;
  readonly line?: object | typeof off;
  readonly shippingCountries?: string;
  readonly shippingRate?: TypedRates;
  readonly tax?: string;
  readonly promotionCodes?: Switch;
  readonly mailFrom?: string;
}

function duration(text: string): number | typeof off {
  const [, amount, unit = ''] = /^(\d{1,9})([smhd]?)$/.exec(text) ?? [];
  if (amount) return Number(amount) * (unitSeconds[unit] ?? 1);
  if (text === off) return off;
  throw new InvalidArgumentError('Give a length of time such as 90s, 15m or 2h.');
}

function instant(text: string): Instant {
  const ahead = text === 'now' ? 0 : text.startsWith('+') ? duration(text.slice(1)) : undefined;
  return typeof ahead === 'number' ? ahead : text;
}

function line(text: string): object | typeof off {
  if (text === off) return off;
  const [, turn = '', perMinute] = /^(\d+[smhd]?),(\d+)$/.exec(text) ?? [];
  if (perMinute) return { turn_seconds: duration(turn), per_minute: Number(perMinute) };
  throw new InvalidArgumentError(
    'Give the time to order and the most buyers to call in a minute, such as 2m,600 or 2d,600.',
  );
}

export function describeSale(sale: SaleSettings, nowMs: number): string[][] {
  const view = saleView(sale, nowMs);
  const closed = checkSaleIsOpen(sale, nowMs)?.code;
  const rates = describeRates(sale);
  const window = view.payment_window_seconds;
  return [
    ['Sale', closed === 'SALE_NOT_OPEN' ? 'not open yet' : closed ? 'closed' : 'open'],
    ['Sale number', String(view.id)],
    ['Opens', view.opens_at ?? off],
    ['Closes', view.closes_at ?? off],
    ['Time to pay', window === null ? 'unlimited' : `${window} s`],
    ['Title', sale.title ?? off],
    ['Currency', sale.currency ?? off],
    ['Cart limit', `${sale.maxCartUnits} units`],
    [
      'Line',
      sale.line
        ? `${sale.line.turnSeconds} s a turn, up to ${sale.line.perMinute} buyers a minute`
        : off,
    ],
    ['Beacon', sale.line?.beacon ? 'on' : off],
    ['Sign-up', sale.signUp ? 'on' : off],
    ['One per person', sale.onePerPerson ? 'on' : off],
    ['Bot check', sale.botCheck ? 'on' : off],
    ...(sale.hidden ? [['Hidden', 'on, so buyers see no items and cannot order']] : []),
    ['Payment', sale.payment],
    [
      'Ships to',
      rates.length > 0 ? "the rates' countries" : (sale.shippingCountries?.join(', ') ?? off),
    ],
    ...(rates.length > 0 ? rates : [off]).map((rate) => ['Shipping rate', rate]),
    ['Tax', sale.tax ?? off],
    ['Promotion codes', sale.promotionCodes ? 'on' : off],
    ['Mail from', sale.mailFrom ?? off],
  ];
}

const isOn = (state?: Switch): boolean | undefined => state && state !== off;

/** `--beacon` alone keeps the pace of the `current` line, which is undefined until the shop is found. */
function lineOf(
  { line, beacon }: SettingOptions,
  current: SaleSettings['line'] | undefined,
): unknown {
  const kept = current && { turn_seconds: current.turnSeconds, per_minute: current.perMinute };
  const pace = line === off ? null : (line ?? (beacon && kept));
  if (pace === null && isOn(beacon)) {
    throw new UserError('--beacon on needs a line. Give it one, as with --line 2m,600.');
  }
  return pace && { ...pace, beacon: isOn(beacon) };
}

export function editOf(options: SettingOptions, nowMs: number, current?: SaleSettings): SaleEdit {
  const setting = <T>(value: T): T | null => (value === off ? null : value);
  const time = (at?: Instant): unknown =>
    typeof at === 'number' ? new Date(nowMs + at * 1_000).toISOString() : setting(at);
  const currency = options.currency
    ? (setting(options.currency)?.toUpperCase() ?? null)
    : current?.currency;
  const edit = saleEdit.safeParse({
    opens_at: time(options.opensAt),
    closes_at: time(options.closesAt),
    payment_window_seconds: setting(options.paymentWindow),
    title: setting(options.title),
    currency: setting(options.currency),
    keep_amounts: options.keepAmounts,
    max_cart_units: options.maxCartUnits,
    sign_up: isOn(options.signUp),
    one_per_person: isOn(options.onePerPerson),
    bot_check: isOn(options.botCheck),
    hidden: isOn(options.hidden),
    payment: options.payment,
    line: lineOf(options, current?.line),
    mail_from: setting(options.mailFrom),
    shipping_countries:
      options.shippingCountries === off ? null : options.shippingCountries?.split(/[\s,]+/),
    shipping_rates: options.shippingRate && ratesIn(options.shippingRate, currency),
    tax: setting(options.tax),
    promotion_codes: isOn(options.promotionCodes),
  });
  if (edit.success) return edit.data;
  throw new UserError(edit.error.issues.map((i) => `${i.path.join()}: ${i.message}`).join('\n'));
}

export function throwIfRefused(outcome: unknown): void {
  if (!(outcome instanceof Refusal)) return;
  const cause = outcome.detail ?? kindOf(errors, outcome.code).en;
  const inOurWords = cause.replace('send keep_amounts: true', 'add --keep-amounts');
  throw new UserError(`${outcome.code}: ${inOurWords}`);
}

/** The API refuses these in a shop that lacks their keys, but only its functions can see those. */
export function warnOfUnseenKeys({ project }: TargetOptions, edit: SaleEdit): void {
  if (project === undefined) return;
  const warn = (service: string, loss: string): void =>
    console.error(
      `Warning: this command cannot see whether the shop has its ${service} keys. Without them ${loss}. Check now with \`rush-shop doctor\`.`,
    );
  if (edit.botCheck) warn('Turnstile', 'nobody can join the line or get a sign-in link');
  if (edit.payment === 'stripe') warn('Stripe', 'nobody can pay');
}

export async function showSale(
  store: Store,
  options: TargetOptions,
  edit: SaleEdit,
): Promise<void> {
  const [sale, nowMs] = [await store.meta.get(), store.clock.now()];
  for (const warning of chargeWarnings(edit, sale)) console.error(`Warning: ${warning}`);
  print(options, saleView(sale, nowMs), table(describeSale(sale, nowMs), false));
}

const timeHelp = 'now, +10m, 2030-01-31T09:00:00Z, or off';

function onOrOff(flag: string, help: string): Option {
  return new Option(`${flag} <state>`, help).choices(['on', off]);
}

/** The options of the two commands that change the sale's settings. */
export function withSettings(command: Command): Command {
  return command
    .option('--opens-at <time>', `when orders start: ${timeHelp}`, instant)
    .option('--closes-at <time>', `when orders stop: ${timeHelp}`, instant)
    .option(
      '--payment-window <duration>',
      'time to pay for a new order: 90s, 15m, or off',
      duration,
    )
    .option('--title <text>', "the sale's name, or off")
    .option('--currency <code>', 'such as USD, or off; it is fixed by the first order')
    .option('--keep-amounts', "confirm that stored amounts are in the new currency's minor unit")
    .option('--max-cart-units <count>', 'the most units in a cart', wholeNumber(1, mostCartUnits))
    .addOption(onOrOff('--sign-up', 'whether anyone with a verified account may buy'))
    .addOption(
      onOrOff(
        '--one-per-person',
        'refuse a second account of one mailbox, and throwaway addresses',
      ),
    )
    .addOption(
      onOrOff('--bot-check', 'joining the line and asking for a link need a Turnstile token'),
    )
    .addOption(onOrOff('--hidden', 'buyers see no items, and cannot join the line or order'))
    .addOption(new Option('--payment <method>', 'how buyers pay').choices(['balance', 'stripe']))
    .option(
      '--shipping-countries <codes>',
      'ask card buyers for an address in these: US,CA, or off',
    )
    .option(
      '--shipping-rate <rate>',
      `a delivery charge, as ${rateExample}; repeat it for more, and together they replace the stored rates; or off`,
      addRate,
    )
    .addOption(
      new Option('--tax <how>', 'have Stripe work out tax, inside the prices or on top').choices([
        'inclusive',
        'exclusive',
        off,
      ]),
    )
    .addOption(onOrOff('--promotion-codes', "take the codes made in Stripe's dashboard"))
    .option('--mail-from <address>', 'turn mail on: shop@example.com, "Name <address>", or off')
    .option(
      '--line <turn,rate>',
      'a waiting line: the time to order and the most calls a minute, as 2m,600 or 2d,600; or off',
      line,
    )
    .addOption(onOrOff('--beacon', "make the line's shuffle depend on a drand round too"));
}
