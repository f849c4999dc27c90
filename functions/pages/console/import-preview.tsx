import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { FileKind } from '../../lib/features/imports/model.js';
import { capital } from '../../lib/features/imports/read/remedies.js';
import type { Preview } from '../../lib/features/imports/schemas.js';
import { decimalsOf } from '../../lib/features/sales/money.js';
import { nameOf, number } from '../common/format.js';
import { money } from '../common/money.js';
import { Badge } from '../common/states.js';
import { Pages, Products, productsOf } from './import-rows.js';

const problemsAtFirst = 5;
const warning = /\bwarning: /;

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export const nouns: Record<FileKind, string> = { items: 'item', users: 'buyer' };

/** Rows that have the same fault are named together. */
export function ImportProblems({ problems, problem_count: count }: Preview): VNode {
  const lines = new Map<string, number[]>();
  for (const { message, line } of problems) {
    lines.set(message, [...(lines.get(message) ?? []), ...(line ? [line] : [])]);
  }
  const entries = Array.from(lines, ([message, at]) => (
    <li key={message}>
      {at.length > 0 && <strong>{`Line${at.length > 1 ? 's' : ''} ${at.join(', ')}: `}</strong>}
      {capital(message)}
    </li>
  ));
  return (
    <div class="note bad findings" role="alert">
      <h3>{counted(count, 'problem')} to put right first</h3>
      <ul>{entries.slice(0, problemsAtFirst)}</ul>
      {entries.length > problemsAtFirst && (
        <details>
          <summary>More problems</summary>
          <ul>{entries.slice(problemsAtFirst)}</ul>
        </details>
      )}
      {count > problems.length && <p>These are the first {problems.length}.</p>}
    </div>
  );
}

function Findings({
  kind,
  title,
  notes,
}: {
  kind: string;
  title: string;
  notes: string[];
}): VNode | null {
  if (notes.length === 0) return null;
  return (
    <div class={`note findings ${kind}`}>
      <h3>{title}</h3>
      <ul>
        {notes.map((note) => (
          <li key={note}>{capital(note.replace(warning, ''))}</li>
        ))}
      </ul>
    </div>
  );
}

interface PreviewProps {
  readonly kind: FileKind;
  readonly preview: Preview;
}

export function ImportSummary(props: PreviewProps & { takesMissingOffSale: boolean }): VNode {
  const { added, updated, unchanged, missing, items, asides, notes } = props.preview;
  const counts = {
    New: added,
    Changed: updated,
    [props.kind === 'items' ? 'Unchanged' : 'Already here']: unchanged,
    'Off sale': items.filter(({ on_sale }) => !on_sale).length,
    'Left out': asides.filter(({ fate }) => fate === 'left_out').length,
    'Others taken off sale': props.preview.taken_off_sale.length,
    'Others still on sale': props.takesMissingOffSale ? 0 : missing,
  };
  // Those are listed one by one, further down.
  const reasons = [...new Set(asides.map(({ reason }) => reason))];
  const others = notes.filter(
    (note) => !warning.test(note) && !reasons.some((reason) => note.includes(reason)),
  );
  return (
    <>
      <dl class="counts">
        {Object.entries(counts)
          .filter(([name, count]) => count > 0 || name === 'New')
          .map(([name, count]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{number(count)}</dd>
            </div>
          ))}
      </dl>
      <Findings
        kind="warn"
        title="Check these"
        notes={notes.filter((note) => warning.test(note))}
      />
      <Findings kind="" title="Notes" notes={others} />
    </>
  );
}

export function ImportRows({ preview }: Pick<PreviewProps, 'preview'>): VNode {
  const { items, users, asides, taken_off_sale: others } = preview;
  const currency = { currency: preview.currency, currency_decimals: decimalsOf(preview.currency) };
  const products = useMemo(() => productsOf(items), [items]);
  return (
    <>
      {products.length > 0 && (
        <section class="stack">
          <h3>
            {counted(products.length, 'product')}
            {items.length > products.length && `, in ${counted(items.length, 'variant')}`}
          </h3>
          <Products products={products} currency={currency} />
        </section>
      )}
      {users.length > 0 && (
        <section class="stack">
          <h3>{counted(users.length, 'new buyer')}</h3>
          <Pages label="New buyers" rows={users}>
            {({ line, username, is_member, balance }) => (
              <li key={line}>
                <span>
                  <strong>{username}</strong>
                  <small>Signs in {is_member ? 'by e-mail' : 'with a password'}</small>
                </span>
                {balance > 0 && <span class="figure">Balance {money(balance, currency)}</span>}
              </li>
            )}
          </Pages>
        </section>
      )}
      {others.length > 0 && (
        <section class="stack">
          <h3>Not in the file, so taken off sale</h3>
          <Pages label="Taken off sale" rows={others}>
            {(item) => (
              <li key={item.id}>
                <strong>{nameOf(item)}</strong>
              </li>
            )}
          </Pages>
        </section>
      )}
      {asides.length > 0 && (
        <section class="stack">
          <h3>{items.length > 0 ? 'Off sale or left out' : 'Left out'}</h3>
          <Pages label="Off sale or left out" rows={asides}>
            {({ line, name, fate, reason }) => (
              <li key={`${line} ${name} ${reason}`}>
                <span>
                  <strong>{name || `Line ${line}`}</strong>{' '}
                  <Badge status={fate === 'off_sale' ? 'pending' : 'gone'}>
                    {fate === 'off_sale' ? 'Off sale' : 'Left out'}
                  </Badge>
                  <small>{`Line ${line}: ${reason.replace(warning, '')}`}</small>
                </span>
              </li>
            )}
          </Pages>
        </section>
      )}
    </>
  );
}
