import type { VNode } from 'preact';
import { get, write } from '../common/api.js';
import { Button, WaryButton } from '../common/controls.js';
import { deadline, number } from '../common/format.js';
import { announce } from '../common/frame.js';
import { phaseOf, serverNow } from '../common/sale.js';
import { Await, Problem } from '../common/states.js';
import type { Check, Readiness, Rehearsal, Sale, Warning } from '../common/types.js';
import { useAction } from '../common/use-action.js';
import { useLoad } from '../common/use-load.js';
import { letDownIn } from './first-run-result.js';
import { checkPlaces, stepHash } from './first-run-steps.js';
import type { SaleProps } from './line-settings.js';
import { hashOf } from './place.js';

interface Row extends Omit<Check, 'code'> {
  readonly name: string;
  /** Missing where the remedy is outside the console. */
  readonly hash?: string;
  /** The link's text, if not the usual. */
  readonly verb?: string;
}

const marks = {
  ok: ['✓', 'Ready'],
  advice: ['!', 'Worth a look'],
  blocked: ['✕', 'Must be fixed'],
};

/** By a warning's code. A sale survives any that is not listed. */
const warningKinds: Partial<Record<string, [name: string, state: Row['state'], hash?: string]>> = {
  stripe_key: ['Paying', 'blocked'],
  stripe_prices: ['Prices', 'advice', hashOf('Items')],
  mail: ['Mail', 'blocked', hashOf('Mail')],
  bot_check: ['Bot check', 'blocked', hashOf('Settings')],
  schedule: ['Background work', 'blocked'],
};

/** A check that one of these warnings contradicts is left out. */
const overruledBy: Partial<Record<Check['code'], string>> = { payment: 'stripe_key', mail: 'mail' };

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
  const [name, state, hash] = warningKinds[code] ?? ['Warning', 'advice'];
  return { name, hash, state, message: `${problem} ${remedy}` };
}

function rehearsalRow(sale: Sale, { result, outdated }: Rehearsal): Row {
  const row = { name: 'Rehearsal', hash: stepHash('rehearsal'), verb: 'Open' };
  const advice = (message: string): Row => ({ ...row, state: 'advice', message });
  if (result?.sale_id !== sale.id) return advice('This drop has not been rehearsed.');
  if (outdated) return advice('The items or the settings have changed since it was rehearsed.');
  if (result.audit_problems.length > 0) return advice("The rehearsal's books did not balance.");
  const ofAll = (count: number): string =>
    `${number(count)} of ${number(result.buyers)} pretend buyers`;
  const letDown = letDownIn(result);
  if (letDown > 0) return advice(`${ofAll(letDown)} could not order or pay.`);
  const message = `${ofAll(result.winners.length)} paid, and the books balanced.`;
  return { ...row, state: 'ok', message };
}

function rowsOf(sale: Sale, checks: Check[], warnings: Warning[], rehearsal?: Rehearsal): Row[] {
  const stands = ({ code }: Check): boolean =>
    !warnings.some((warning) => warning.code === overruledBy[code]);
  return [
    ...checks.filter(stands).map((check) => rowOf(check, sale)),
    ...warnings.filter(({ code }) => code !== 'hidden').map(warningRow),
    ...(rehearsal && rehearsal.state !== 'unavailable' ? [rehearsalRow(sale, rehearsal)] : []),
  ];
}

const countOf = (rows: Row[], state: Row['state']): number =>
  rows.filter((row) => row.state === state).length;

function Line(row: Row): VNode {
  const { name, state, message, hash, verb = state === 'ok' ? 'Change' : 'Fix' } = row;
  const [sign, meaning] = marks[state];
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

function verdictOn(rows: Row[], { hidden }: Sale): string {
  const things = (n: number): string => `${n} ${n === 1 ? 'thing' : 'things'}`;
  const [blocked, advice] = [countOf(rows, 'blocked'), countOf(rows, 'advice')];
  if (blocked > 0) return `${hidden ? 'Not ready:' : 'Published, with'} ${things(blocked)} to fix`;
  if (!hidden) return 'Your drop is published';
  return advice > 0 ? `Ready to publish, with ${things(advice)} worth a look` : 'Ready to publish';
}

function effectOf(sale: Sale, blocked: number): string {
  if (blocked > 0) return 'Fix each line that is marked ✕, and then publish.';
  if (phaseOf(sale, serverNow()) !== 'early') return 'Publishing lets buyers order at once.';
  const enter = sale.line ? ', and enter' : '';
  return `Publishing lets buyers see the products${enter}. Orders wait for the opening.`;
}

export function Checklist(props: SaleProps & { checks: Check[]; rehearsal?: Rehearsal }): VNode {
  const { sale, onSaved, checks, rehearsal } = props;
  // Only the POST tries the mail server, and its finding is not kept for a GET.
  const warnings = useLoad('warnings', () => write<Warning[]>('POST', 'admin/warnings'));
  const { isBusy, error, run } = useAction();
  const shopUrl = new URL('../shop/', location.href).href;
  const isLocal = !!rehearsal && rehearsal.state !== 'unavailable';

  async function publish(): Promise<void> {
    // The page may have stood open until the opening had passed.
    const latest = await get<Readiness>('admin/readiness');
    const isReady = latest.checks.every(({ state }) => state !== 'blocked');
    if (isReady) await write('PATCH', 'admin/sale', { hidden: false });
    await onSaved();
    if (isReady) announce('Published.');
  }

  const checkAgain = (): Promise<unknown> => Promise.all([warnings.reload(), onSaved()]);

  return (
    <Await of={warnings}>
      {(found) => {
        const rows = rowsOf(sale, checks, found, rehearsal);
        const blocked = countOf(rows, 'blocked');
        return (
          <section class="card stack">
            <div class={blocked > 0 ? 'verdict note bad' : 'verdict note good'} role="status">
              <h3>{verdictOn(rows, sale)}</h3>
              {sale.hidden ? (
                <p>{effectOf(sale, blocked)}</p>
              ) : (
                <p>
                  It is at <a href={shopUrl}>{shopUrl}</a>
                  {isLocal && ', which only this computer can reach. To sell for real, deploy it.'}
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
