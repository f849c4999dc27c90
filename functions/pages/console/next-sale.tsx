import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { get, write } from '../common/api.js';
import { Dialog, Field } from '../common/controls.js';
import { announce } from '../common/frame.js';
import { ApiError } from '../common/http.js';
import { phaseOf, serverNow } from '../common/sale.js';
import type { Sale } from '../common/types.js';
import { DialogForm, type FieldReader } from './form-dialog.js';
import { hashOf } from './place.js';
import { Presets, TermsFields, TimeFields } from './plan-fields.js';
import { PlanWarnings } from './plan-warnings.js';
import { usePlan } from './plan.js';

function describeCharges(sale: Sale): string {
  const count = sale.shipping_rates?.length;
  const free = sale.shipping_countries ? 'Free delivery' : 'No delivery address';
  const parts = [
    count ? `${count} shipping ${count === 1 ? 'rate' : 'rates'}` : free,
    sale.tax ? { inclusive: 'tax included', exclusive: 'tax on top' }[sale.tax] : 'no tax',
    sale.promotion_codes ? 'promotion codes' : 'no promotion codes',
  ];
  return `${parts.join(', ')}. Change these in Settings.`;
}

function Consequences({ ending }: { ending: Sale }): VNode {
  return (
    <div class="fields consequences">
      <section>
        <h3>What carries over</h3>
        <ul>
          <li>Buyers, their sign-ins and their balances</li>
          <li>Items, prices and the stock that is left. Add more in Items.</li>
          {ending.payment === 'stripe' && <li>{describeCharges(ending)}</li>}
          <li>Webhooks and the other settings</li>
          <li>Past orders, which you can still fulfil, refund and export</li>
        </ul>
      </section>
      <section>
        <h3>What starts afresh</h3>
        <ul>
          <li>Every buyer may order once more</li>
          <li>Takings and order counts start at zero</li>
          <li>The opening and closing times</li>
          {ending.line && <li>A line or a draw starts empty, so everyone must join again</li>}
        </ul>
      </section>
    </div>
  );
}

function Unfinished({ ending, detail }: { ending: Sale; detail?: string }): VNode {
  const count = /\d+/.exec(detail ?? '')?.[0] ?? 'Some';
  return (
    <p class="note warn" role="alert">
      <span>
        <strong>
          Sale {ending.id} cannot end yet: {count} {count === '1' ? 'order is' : 'orders are'}{' '}
          waiting for payment.
        </strong>{' '}
        Each must be paid, be cancelled or expire first.{' '}
        {phaseOf(ending, serverNow()) === 'open' &&
          'To stop new ones coming, set a closing time in Settings. '}
        <a href={hashOf('Orders', { sale: 'all', status: 'pending' })}>Show the pending orders</a>
      </span>
    </p>
  );
}

function alreadyBegun(id: number): Error {
  return new Error(
    `Sale ${id} has already begun, so no other was started. Check its times and title in Settings`,
  );
}

interface NextSaleProps {
  /** The sale as it was when the dialog opened. No other is ever ended from this dialog. */
  readonly ending: Sale;
  /** Whether it begins by offering to hide the shop. */
  readonly hides?: boolean;
  readonly onTried: () => Promise<unknown>;
  readonly onClose: () => void;
}

export function NextSaleDialog({ ending, hides, onTried, onClose }: NextSaleProps): VNode {
  const [unfinished, setUnfinished] = useState<ApiError>();
  const nextId = ending.id + 1;
  const plan = usePlan(ending, { opensAt: '', closesAt: '' });

  async function start(field: FieldReader): Promise<void> {
    // A key covers only the same request. This covers another tab, and a form edited after a lost reply.
    const latest = await get<Sale>('sale');
    if (latest.id !== ending.id) throw alreadyBegun(latest.id);
    await write('POST', 'admin/sales', {
      ...plan.editOf(latest),
      title: field('title').trim() || null,
      hidden: !!field('hidden'),
    });
  }

  async function submit(field: FieldReader): Promise<void> {
    setUnfinished(undefined);
    try {
      await start(field).finally(onTried);
    } catch (error) {
      if (!(error instanceof ApiError && error.code === 'SALE_UNFINISHED')) throw error;
      // The loser of two starts at once gets the same code.
      if (error.detail?.includes('begun')) throw alreadyBegun(nextId);
      return setUnfinished(error);
    }
    announce(`Sale ${nextId} has begun.`);
    onClose();
  }

  return (
    <Dialog title="Start the next sale?" kind="broad" onClose={onClose}>
      <DialogForm
        submit={`Start sale ${nextId}`}
        dismiss="Not now"
        weight="primary"
        staysOpen
        onSubmit={submit}
        onClose={onClose}
      >
        <p>
          Sale {ending.id} ends now, and nobody can order until sale {nextId} opens. This cannot be
          undone.
        </p>
        <Consequences ending={ending} />
        <Presets plan={plan} ways={['none', 'line', 'draw']} />
        {plan.way !== 'none' && <TermsFields plan={plan} sale={ending} />}
        <TimeFields plan={plan} mustOpen />
        <PlanWarnings sale={{ ...ending, ...plan.result }} needsOpening={!!plan.result.opens_at} />
        <Field
          label="Title"
          hint="Optional. The storefront's heading."
          name="title"
          maxLength={200}
          autocomplete="off"
          defaultValue={ending.title ?? ''}
        />
        <label class="check">
          <input type="checkbox" name="hidden" defaultChecked={hides || ending.hidden} />
          Hide the shop until I publish it in Setup
        </label>
        {unfinished && <Unfinished ending={ending} detail={unfinished.detail} />}
      </DialogForm>
    </Dialog>
  );
}
