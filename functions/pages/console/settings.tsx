import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { mostCartUnits } from '../../lib/features/sales/model.js';
import { decimalsOf } from '../../lib/features/sales/money.js';
import { get, write } from '../common/api.js';
import { Button, Field, submitting } from '../common/controls.js';
import { announce } from '../common/frame.js';
import { ApiError } from '../common/http.js';
import { useSignal } from '../common/signal.js';
import { Problem } from '../common/states.js';
import type { Sale } from '../common/types.js';
import { useAction } from '../common/use-action.js';
import { BuyingSettings } from './buying-settings.js';
import { ChargeSettings } from './charge-settings.js';
import { codesIn } from './checked-field.js';
import { CurrencyDialog } from './currency.js';
import { instantOf, localTime, localZone } from './local-time.js';
import { Presets, TermsFields, TimeFields } from './plan-fields.js';
import { PlanWarnings } from './plan-warnings.js';
import type { Plan } from './plan.js';
import { postsNothing, takesNoAddress } from './posting-question.js';
import { can } from './role.js';
import { readRates, typedRates, type TypedRate } from './shipping-rates.js';
import { duration } from './turns.js';

type Setting = Exclude<
  keyof Sale,
  | 'id'
  | 'now'
  | 'hidden'
  | 'currency_decimals'
  | 'line'
  | 'one_per_person'
  | 'bot_check'
  | 'shipping_rates'
>;

const unanswered = new Error('Say first whether orders need posting');

function valueOf(name: string, text: string): unknown {
  if (name === 'shipping_countries') return codesIn(text).length > 0 ? codesIn(text) : null;
  if (name === 'sign_up' || name === 'promotion_codes') return text === 'true';
  if (text.trim() === '') return null;
  if (name === 'title' || name === 'payment' || name === 'tax') return text;
  if (name === 'currency') return text.toUpperCase();
  return name.endsWith('_at') ? instantOf(text) : Number(text);
}

type Typed = Partial<Record<Setting, string>>;

interface SettingsProps {
  readonly sale: Sale;
  readonly onSaved: () => Promise<void>;
  /** Puts the line or draw in the same form, and makes the opening time a must. */
  readonly plan?: Plan;
  /** What the form begins with, as if it had been typed. */
  readonly suggested?: Typed;
}

export function Settings({ sale, onSaved, plan, suggested = {} }: SettingsProps): VNode {
  const { isBusy, error, run } = useAction();
  // Only what was typed is held and sent. The rest follows the server.
  const [typed, setTyped] = useState(suggested);
  const [rates, setRates] = useState<readonly TypedRate[]>();
  const code = typed.currency?.length === 3 ? typed.currency.toUpperCase() : sale.currency;
  const currency = { currency: code, currency_decimals: decimalsOf(code) };
  const shownRates = rates ?? typedRates(sale.shipping_rates, currency);
  const isAnswered =
    useSignal(postsNothing) ?? (shownRates.length > 0 || !!typed.shipping_countries);
  const windowSeconds = Math.floor(
    Number(typed.payment_window_seconds ?? sale.payment_window_seconds),
  );
  const [isAsking, setAsking] = useState(false);
  const bind = (
    name: Setting,
    current: string,
  ): { value: string; onInput: (event: Event) => void } => ({
    value: typed[name] ?? current,
    onInput: ({ target }: Event) =>
      setTyped({ ...typed, [name]: (target as HTMLInputElement).value }),
  });

  async function save(extra?: { keep_amounts: true }): Promise<void> {
    const edits = Object.entries(typed).map(([name, text]) => [name, valueOf(name, text)] as const);
    const edit: Partial<Sale> = Object.fromEntries(edits);
    if (rates) edit.shipping_rates = readRates(rates, currency);
    // The rates have taken the field's place, so whatever was typed in it is out of sight.
    if (shownRates.length > 0) delete edit.shipping_countries;
    // A shop that is like this already is asked too, but may save its other settings meanwhile.
    if (takesNoAddress({ ...sale, ...edit }) && !takesNoAddress(sale) && !postsNothing.value) {
      throw unanswered;
    }
    const planned = plan?.editOf(await get<Sale>('sale'));
    await write('PATCH', 'admin/sale', { ...edit, ...planned, ...extra });
    if (edit.shipping_rates ?? edit.shipping_countries) postsNothing.set(undefined);
    await onSaved();
    setTyped({});
    setRates(undefined);
    announce('Saved the settings.');
  }

  function askIfUnconfirmed(failure: unknown): void {
    if (!(failure instanceof ApiError && failure.code === 'CURRENCY_UNCONFIRMED')) throw failure;
    setAsking(true);
  }

  return (
    <>
      <form class="card" onSubmit={submitting(() => run(() => save().catch(askIfUnconfirmed)))}>
        <fieldset class="stack bare" disabled={!can('manager')}>
          <Field
            label="Title"
            hint="The storefront's heading."
            maxLength={200}
            {...bind('title', sale.title ?? '')}
          />
          <div class="fields">
            <Field
              label="Currency"
              hint="An ISO 4217 code, such as USD. The first order fixes it."
              pattern="[A-Za-z]{3}"
              placeholder="None"
              autocapitalize="characters"
              {...bind('currency', sale.currency ?? '')}
            />
            <Field
              label="Cart limit"
              hint={`The most units in one order, up to ${mostCartUnits}.`}
              type="number"
              min={1}
              max={mostCartUnits}
              required
              {...bind('max_cart_units', String(sale.max_cart_units))}
            />
          </div>
          {plan ? (
            <>
              <Presets plan={plan} ways={['none', 'line', 'draw']} />
              {plan.way !== 'none' && <TermsFields plan={plan} sale={sale} />}
              <TimeFields plan={plan} mustOpen />
              <PlanWarnings
                sale={{ ...sale, ...plan.result }}
                needsOpening={!!plan.result.opens_at}
              />
            </>
          ) : (
            <>
              <p class="muted">
                Times are in your zone, {localZone}. An empty field turns its setting off.
              </p>
              <Field
                label="Opens at"
                hint="Before this, buyers can browse, fill carts and join a line or a draw, but not order."
                type="datetime-local"
                step={1}
                {...bind('opens_at', localTime(sale.opens_at))}
              />
              <Field
                label="Closes at"
                hint="It ends every turn. Orders already placed can still be paid."
                type="datetime-local"
                step={1}
                {...bind('closes_at', localTime(sale.closes_at))}
              />
            </>
          )}
          <Field
            label="Payment window, in seconds"
            hint={`A new order that is not paid ${windowSeconds > 0 ? `within ${duration(windowSeconds)}` : 'in time'} expires, and its stock returns.`}
            type="number"
            min={1}
            placeholder="No limit"
            {...bind('payment_window_seconds', String(sale.payment_window_seconds ?? ''))}
          />
          <BuyingSettings sale={sale} bind={bind} />
          <ChargeSettings
            sale={sale}
            bind={bind}
            rates={shownRates}
            currency={currency}
            onRates={setRates}
          />
          <Problem error={error === unanswered && isAnswered ? undefined : error} />
          {can('manager') && (
            <div class="actions">
              <Button
                kind="primary"
                isOff={isBusy || (Object.keys(typed).length === 0 && !rates && !plan)}
              >
                {isBusy ? 'Saving…' : 'Save settings'}
              </Button>
            </div>
          )}
        </fieldset>
      </form>
      {isAsking && (
        <CurrencyDialog
          currency={typed.currency?.toUpperCase() || null}
          onConfirm={() => save({ keep_amounts: true })}
          onClose={() => setAsking(false)}
        />
      )}
    </>
  );
}
