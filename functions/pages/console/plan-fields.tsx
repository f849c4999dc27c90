import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import { Field } from '../common/controls.js';
import type { Sale } from '../common/types.js';
import { localZone } from './local-time.js';
import type { Plan, Way } from './plan.js';
import { longestTurnSeconds, secondsIn, units, type Unit } from './turns.js';

const presets: Record<Way, [name: string, meaning: string]> = {
  none: ['No line', 'Whoever is fastest gets the stock.'],
  line: [
    'A line',
    'Buyers wait on the page. Those who join before the opening are shuffled, and each gets a turn of minutes to order.',
  ],
  draw: [
    'A draw',
    'Buyers enter over days, until the opening. Each winner gets a mail and a turn of hours. What goes unclaimed passes down the order.',
  ],
};

const onceFixed: Partial<Record<Way, string>> = {
  line: 'Turns of minutes, in the order that is already fixed.',
  draw: 'Turns of hours, in the order that is already fixed. Nothing is drawn again.',
};

export function Presets(props: { plan: Plan; ways: readonly Way[]; isFixed?: boolean }): VNode {
  const { plan, ways, isFixed } = props;
  const id = useId();
  return (
    <fieldset class="presets">
      <legend>How buyers get the stock</legend>
      {ways.map((way) => (
        <label key={way} class="check">
          <input
            type="radio"
            name={id}
            aria-labelledby={`${id}-${way}`}
            aria-describedby={`${id}-${way}-hint`}
            checked={plan.way === way}
            onChange={() => plan.choose(way)}
          />
          <span>
            <strong id={`${id}-${way}`}>{presets[way][0]}</strong>
            <small id={`${id}-${way}-hint`}>{isFixed ? onceFixed[way] : presets[way][1]}</small>
          </span>
        </label>
      ))}
    </fieldset>
  );
}

export function TermsFields({ plan, sale }: { plan: Plan; sale: Sale }): VNode {
  const { turn, perMinute } = plan.fields;
  const id = useId();
  return (
    <div class="fields">
      <div class="field">
        <label for={id}>A turn lasts</label>
        <div class="measure">
          <input
            id={id}
            aria-describedby={`${id}-hint`}
            type="number"
            min={1}
            max={longestTurnSeconds / secondsIn[turn.unit]}
            required
            value={turn.count}
            onInput={(event) => plan.type({ turn: { ...turn, count: event.currentTarget.value } })}
          />
          <select
            aria-label="Unit of time"
            value={turn.unit}
            onChange={({ currentTarget }) =>
              plan.type({ turn: { ...turn, unit: currentTarget.value as Unit } })
            }
          >
            {units.map((unit) => (
              <option key={unit} value={unit}>{`${unit}s`}</option>
            ))}
          </select>
        </div>
        <small id={`${id}-hint`}>The time to order. Up to 3 days.</small>
      </div>
      <Field
        label="Most calls a minute"
        hint={
          sale.payment === 'stripe'
            ? 'Stripe opens about 1,500 pages a minute.'
            : 'Fewer are called when stock is short.'
        }
        type="number"
        min={1}
        max={120_000}
        required
        value={perMinute}
        onInput={(event) => plan.type({ perMinute: event.currentTarget.value })}
      />
    </div>
  );
}

const atTheOpening: Record<Way, string> = {
  none: 'Orders begin.',
  line: 'The line is shuffled and turns begin.',
  draw: 'Entries close and the winners are drawn.',
};

export function TimeFields(props: { plan: Plan; mustOpen?: boolean; isFixed?: boolean }): VNode {
  const { plan, mustOpen, isFixed } = props;
  // A time that was set to the second would fail a field that counts in minutes.
  const stepOf = (time: string): 1 | undefined =>
    mustOpen && !Number(time.slice(17)) ? undefined : 1;
  return (
    <div class="fields">
      <Field
        label="Opens at"
        disabled={isFixed}
        hint={
          isFixed
            ? 'The sale has opened, and the order is fixed. For a new draw, start the next sale in Sales.'
            : `${atTheOpening[plan.way]} In your zone, ${localZone}. A time that has passed opens it at once.`
        }
        type="datetime-local"
        step={stepOf(plan.fields.opensAt)}
        required={mustOpen}
        value={plan.fields.opensAt}
        onInput={(event) => plan.type({ opensAt: event.currentTarget.value })}
      />
      <Field
        label="Closes at"
        hint={`Optional. ${plan.way === 'none' ? '' : 'It ends every turn. '}Without it, the sale stays open.`}
        type="datetime-local"
        step={stepOf(plan.fields.closesAt)}
        value={plan.fields.closesAt}
        onInput={(event) => plan.type({ closesAt: event.currentTarget.value })}
      />
    </div>
  );
}
