import type { VNode } from 'preact';
import { get, write } from '../common/api.js';
import { Button, WaryButton } from '../common/controls.js';
import { deadline } from '../common/format.js';
import { announce } from '../common/frame.js';
import { Await, Problem } from '../common/states.js';
import type { Check, Readiness, Rehearsal, Sale, Warning } from '../common/types.js';
import { useAction } from '../common/use-action.js';
import { useLoad } from '../common/use-load.js';
import { checkPlaces, stepHash } from './first-run-steps.js';
import type { SaleProps } from './line-settings.js';
import { hashOf } from './place.js';

interface Row extends Omit<Check, 'code'> {
  readonly name: string;
  /** Missing where the remedy is outside the console. */
  readonly hash?: string;
}

const marks = {
  ok: ['✓', 'Ready'],
  advice: ['!', 'Worth a look'],
  blocked: ['✕', 'Must be fixed'],
};

/** By a warning's code. Any other is advice, since a sale survives it. */
const spoilers: Partial<Record<string, [name: string, hash?: string]>> = {
  stripe_key: ['Paying'],
  stripe_prices: ['Prices', hashOf('Items')],
  mail: ['Mail', hashOf('Mail')],
  bot_check: ['Bot check', hashOf('Settings')],
};

function rowOf({ code, ...check }: Check, sale: Sale): Row {
  const [name, hash] = checkPlaces[code];
  const isSet = code === 'opening' && check.state === 'ok' && sale.opens_at;
  return {
    ...check,
    name,
    hash,
    ...(isSet && { message: `${deadline(isSet)}. ${check.message}` }),
  };
}

function warningRow({ code, problem, remedy }: Warning): Row {
  const [name, hash] = spoilers[code] ?? ['Warning'];
  return {
    name,
    hash,
    state: spoilers[code] ? 'blocked' : 'advice',
    message: `${problem} ${remedy}`,
  };
}

function rehearsalRow(sale: Sale, { result }: Rehearsal): Row {
  const row = { name: 'Rehearsal', hash: stepHash('rehearsal') };
  if (result?.sale_id !== sale.id)
    return { ...row, state: 'advice', message: 'This drop has not been rehearsed.' };
  return result.winners.length > 0 && result.audit_problems.length === 0
    ? {
        ...row,
        state: 'ok',
        message: `${result.winners.length} of ${result.buyers} pretend buyers paid, and the books balanced.`,
      }
    : { ...row, state: 'advice', message: 'The rehearsal did not go well.' };
}

function Line({ name, state, message, hash }: Row): VNode {
  const [sign, meaning] = marks[state];
  const verb = state === 'ok' ? 'Change' : 'Fix';
  return (
    <li>
      <span class={`mark ${state}`} role="img" aria-label={meaning}>
        {sign}
      </span>
      <p>
        <strong>{name}</strong> <span class="muted">{message}</span>
      </p>
      {hash && (
        <a href={hash} aria-label={`${verb}: ${name}`}>
          {verb}
        </a>
      )}
    </li>
  );
}

function verdictOn(blocked: number, { hidden }: Sale): string {
  if (blocked > 0) return `Not ready: ${blocked} ${blocked === 1 ? 'thing' : 'things'} to fix`;
  return hidden ? 'Ready to publish' : 'Your drop is published';
}

export function Checklist(props: SaleProps & { checks: Check[]; rehearsal?: Rehearsal }): VNode {
  const { sale, onSaved, checks, rehearsal } = props;
  const warnings = useLoad('warnings', () => get<Warning[]>('admin/warnings'), 60_000);
  const { isBusy, error, run } = useAction();
  const shopUrl = new URL('../shop/', location.href).href;

  async function publish(): Promise<void> {
    // The page may have stood open until the opening had passed.
    const latest = await get<Readiness>('admin/readiness');
    const isReady = latest.checks.every(({ state }) => state !== 'blocked');
    if (isReady) await write('PATCH', 'admin/sale', { hidden: false });
    await onSaved();
    if (isReady) announce('Published.');
  }

  const checkAgain = (): Promise<unknown> =>
    write('POST', 'admin/warnings').then(() => Promise.all([warnings.reload(), onSaved()]));

  return (
    <Await of={warnings}>
      {(found) => {
        const isKeyRefused = found.some(({ code }) => code === 'stripe_key');
        const rows = [
          ...checks
            .filter(({ code }) => code !== 'payment' || !isKeyRefused)
            .map((check) => rowOf(check, sale)),
          ...found.filter(({ code }) => code !== 'hidden').map(warningRow),
          ...(rehearsal && rehearsal.state !== 'unavailable'
            ? [rehearsalRow(sale, rehearsal)]
            : []),
        ];
        const blocked = rows.filter(({ state }) => state === 'blocked').length;
        return (
          <section class="card stack">
            <div class={blocked > 0 ? 'verdict note bad' : 'verdict note good'} role="status">
              <h3>{verdictOn(blocked, sale)}</h3>
              {sale.hidden ? (
                <p>
                  Publishing lets buyers see the products, and enter. Orders wait for the opening.
                </p>
              ) : (
                <p>
                  Buyers find it at <a href={shopUrl}>{shopUrl}</a>
                </p>
              )}
            </div>
            <ul class="checks">
              {rows.map((row) => (
                <Line key={row.message} {...row} />
              ))}
            </ul>
            <Problem error={error} />
            <div class="actions">
              <Button isOff={isBusy} onPress={() => run(checkAgain)}>
                Check again
              </Button>
              {sale.hidden && (
                <WaryButton
                  kind="primary"
                  isOff={isBusy || blocked > 0}
                  onPress={() => run(publish)}
                >
                  Publish the drop
                </WaryButton>
              )}
            </div>
          </section>
        );
      }}
    </Await>
  );
}
