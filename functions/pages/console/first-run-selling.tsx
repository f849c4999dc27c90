import type { VNode } from 'preact';
import { get } from '../common/api.js';
import { Await } from '../common/states.js';
import type { Check } from '../common/types.js';
import { useLoad } from '../common/use-load.js';
import { Fairness } from './fairness.js';
import { stateOf } from './first-run-steps.js';
import { LineSettings, type SaleProps } from './line-settings.js';
import { hashOf } from './place.js';
import { usePlan } from './plan.js';
import { Settings } from './settings.js';

const paymentWindowSeconds = 10 * 60;

function Hidden({ sale, onSaved, checks }: SaleProps & { checks: Check[] }): VNode {
  // The form cannot be saved without an opening, so a shop with none has made no choices here.
  const isNew = !sale.opens_at;
  const plan = usePlan(sale, isNew && !sale.line ? { hasLine: true } : {});
  const shop = useLoad('stripe', () => get<{ stripe: string }>('diagnostics'));
  const hasMembers = !sale.sign_up && stateOf(checks, 'sign_in') === 'ok';
  const byCard = {
    payment: 'stripe',
    payment_window_seconds: String(sale.payment_window_seconds ?? paymentWindowSeconds),
  };
  return (
    <Await of={shop}>
      {({ stripe }) => (
        <Settings
          sale={sale}
          onSaved={onSaved}
          plan={plan}
          suggested={
            isNew && !hasMembers ? { sign_up: 'true', ...(stripe !== 'none' && byCard) } : {}
          }
        />
      )}
    </Await>
  );
}

export function SellingStep(props: SaleProps & { checks: Check[] }): VNode {
  const { sale, onSaved } = props;
  if (sale.hidden) {
    return (
      <div class="stack narrow">
        <Hidden {...props} />
        <p class="muted">
          To sell to members only, load their list in <a href={hashOf('Buyers')}>Buyers</a>. One
          entry a person and the check for bots are in <a href={hashOf('Settings')}>Settings</a>.
        </p>
      </div>
    );
  }
  // People may have places by now, and these forms ask before they void any.
  return (
    <div class="halves">
      <div class="stack">
        <LineSettings sale={sale} onSaved={onSaved} />
        <Fairness sale={sale} onSaved={onSaved} />
      </div>
      <Settings sale={sale} onSaved={onSaved} />
    </div>
  );
}
