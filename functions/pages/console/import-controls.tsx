import type { ComponentChildren, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { controls } from '../../lib/features/imports/read/remedies.js';

interface SelectProps {
  readonly label: string;
  readonly hint?: string;
  readonly value: string | undefined;
  /** Each value and its name. */
  readonly options: readonly (readonly [string, string])[];
  readonly isInvalid?: boolean;
  readonly onChoose: (value: string) => void;
}

export function Select({ label, hint, value, options, isInvalid, onChoose }: SelectProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        value={value ?? '?'}
        aria-invalid={isInvalid}
        aria-describedby={hint && `${id}-hint`}
        onChange={(event) => onChoose(event.currentTarget.value)}
      >
        {value === undefined && (
          <option value="?" disabled>
            Choose…
          </option>
        )}
        {options.map(([each, name]) => (
          <option key={each} value={each}>
            {name}
          </option>
        ))}
      </select>
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface TickProps {
  readonly label: string;
  readonly hint: string;
  readonly isOn: boolean;
  readonly onTick: (isOn: boolean) => void;
}

export function Tick({ label, hint, isOn, onTick }: TickProps): VNode {
  const id = useId();
  return (
    <div class="tick">
      <label class="check">
        <input
          type="checkbox"
          checked={isOn}
          aria-describedby={id}
          onChange={(event) => onTick(event.currentTarget.checked)}
        />
        {label}
      </label>
      <small id={id}>{hint}</small>
    </div>
  );
}

interface FoldProps {
  readonly title: string;
  readonly summary: string;
  /** A message names something in it. It opens then, and stays open once the message has gone. */
  readonly isNamed: boolean;
  readonly children: ComponentChildren;
}

export function Fold({ title, summary, isNamed, children }: FoldProps): VNode {
  const [wasNamed, setWasNamed] = useState(false);
  if (isNamed && !wasNamed) setWasNamed(true);
  return (
    <details class="fold" open={isNamed || wasNamed}>
      <summary>
        {title} <small>{summary}</small>
      </summary>
      <div class="stack">{children}</div>
    </details>
  );
}

const commonCurrencies = ['USD', 'EUR', 'GBP', 'CAD', 'AUD', 'CNY', 'JPY'];
let currencies: [string, string][] | undefined;

function listCurrencies(): [string, string][] {
  const names = new Intl.DisplayNames('en', { type: 'currency' });
  const codes = new Set([...commonCurrencies, ...Intl.supportedValuesOf('currency')]);
  return Array.from(codes, (code) => [code, `${code} · ${names.of(code) ?? code}`]);
}

interface CurrencyProps extends Pick<SelectProps, 'value' | 'onChoose'> {
  readonly ofShop: string | null;
}

export function CurrencySelect({ ofShop, ...select }: CurrencyProps): VNode {
  const none = ofShop ? [] : [['', 'None: amounts are whole numbers'] as const];
  return (
    <Select
      label={controls.currency}
      hint="What the file’s amounts are in. The shop sells in it too."
      options={[...none, ...(currencies ??= listCurrencies())]}
      {...select}
    />
  );
}
