import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { get } from '../common/api.js';
import { Await } from '../common/states.js';
import type { Check, Readiness, Rehearsal, Sale } from '../common/types.js';
import { useLoad } from '../common/use-load.js';
import { Checklist } from './first-run-checklist.js';
import { SampleNote, VisibleNote } from './first-run-pointer.js';
import { Preview } from './first-run-preview.js';
import { ProductsStep } from './first-run-products.js';
import { RehearsalStep, useRehearsal } from './first-run-rehearsal.js';
import { SellingStep } from './first-run-selling.js';
import { stateOf, stepHash, stepNames, steps, type Step } from './first-run-steps.js';
import type { SaleProps } from './line-settings.js';
import { LookForm } from './look.js';
import { choose, usePlace } from './place.js';

function doneIn(
  sale: Sale,
  { checks }: Readiness,
  hasPreviewed: boolean,
  rehearsal?: Rehearsal,
): Record<Step, boolean> {
  const isFit = (code: Check['code']): boolean => stateOf(checks, code) !== 'blocked';
  return {
    products: isFit('stock'),
    look: stateOf(checks, 'look') === 'ok',
    selling: (['opening', 'sign_in', 'payment'] as const).every(isFit),
    preview: hasPreviewed || !sale.hidden,
    rehearsal: rehearsal?.result?.sale_id === sale.id && !rehearsal.outdated,
    checklist: !sale.hidden && checks.every(({ state }) => state !== 'blocked'),
  };
}

function Steps({ step, done }: { step: Step; done?: Record<Step, boolean> }): VNode {
  return (
    <nav aria-label="Steps">
      <ol class="setup-steps">
        {stepNames.map((name, n) => (
          <li key={name}>
            <a href={stepHash(name)} aria-current={name === step ? 'step' : undefined}>
              <span class={done?.[name] ? 'mark ok' : 'mark'} aria-hidden="true">
                {done?.[name] ? '✓' : n + 1}
              </span>
              <span class="step-label">{steps[name][0]}</span>
              {done?.[name] && <span class="unseen">, done</span>}
            </a>
          </li>
        ))}
      </ol>
    </nav>
  );
}

/** A step with a form goes on by its own Save once touched, as "Next" would drop what was typed. */
function Onward({ step, next, isDone }: { step: Step; next: Step; isDone: boolean }): VNode {
  const hasSave = step === 'look' || step === 'selling';
  const [isTouched, setTouched] = useState(false);
  useEffect(() => {
    const over = new AbortController();
    const note = ({ target }: Event): void => {
      if ((target as Element).closest('form')) setTouched(true);
    };
    for (const type of ['input', 'click', 'drop'])
      document.addEventListener(type, note, { capture: true, signal: over.signal });
    return () => over.abort();
  }, []);
  const isOnward = isDone && !(hasSave && isTouched);
  const skip = hasSave ? 'Go on without saving' : 'Skip this step';
  return (
    <a class={isOnward ? 'onward' : undefined} href={stepHash(next)}>
      {isOnward ? `Next: ${steps[next][0]}` : skip}
    </a>
  );
}

/** From an empty shop to a published drop, and again for each one after it. */
export function FirstRun({ sale, onSaved }: SaleProps): VNode {
  const asked = usePlace().choices.step;
  const step = stepNames.find((name) => name === asked) ?? 'products';
  const next = stepNames[stepNames.indexOf(step) + 1];
  const readiness = useLoad(step, () => get<Readiness>('admin/readiness'), 15_000);
  const rehearsal = useRehearsal(step);
  const previewedSale = useRef(0);
  if (step === 'preview') previewedSale.current = sale.id;
  const hasPreviewed = previewedSale.current === sale.id;
  const done = readiness.data && doneIn(sale, readiness.data, hasPreviewed, rehearsal.data);
  const reload = async (): Promise<void> =>
    void (await Promise.all([onSaved(), readiness.reload()]));
  const goOn = (): Promise<void> => reload().then(() => choose({ step: next }));
  const shared = { sale, onSaved: reload };

  const [heading, shown] = [useRef<HTMLHeadingElement>(null), useRef(step)];
  useEffect(() => {
    if (shown.current === step) return;
    shown.current = step;
    scrollTo(0, 0);
    heading.current?.focus({ preventScroll: true });
  }, [step]);

  return (
    <div class="stack first-run">
      {readiness.data?.sample && <SampleNote />}
      {!sale.hidden && step !== 'checklist' && <VisibleNote {...shared} />}
      <Steps step={step} done={done} />
      <div>
        <h2 class="step-name" ref={heading} tabIndex={-1}>
          {steps[step][0]}
        </h2>
        <p class="muted">{steps[step][1]}</p>
      </div>
      <Await of={readiness}>
        {({ checks, preview_key }) => (
          <>
            {step === 'products' && <ProductsStep {...shared} checks={checks} />}
            {step === 'look' && <LookForm sale={sale} onSaved={() => void goOn()} />}
            {step === 'selling' && (
              <SellingStep key={sale.id} sale={sale} onSaved={goOn} checks={checks} />
            )}
            {step === 'preview' && <Preview previewKey={preview_key} />}
            {step === 'rehearsal' && <RehearsalStep sale={sale} rehearsal={rehearsal} />}
            {step === 'checklist' && (
              <Checklist {...shared} checks={checks} rehearsal={rehearsal.data} />
            )}
          </>
        )}
      </Await>
      {next && (
        <div class={step === 'selling' && sale.hidden ? 'actions narrow' : 'actions'}>
          <Onward key={step} step={step} next={next} isDone={!!done?.[step]} />
        </div>
      )}
    </div>
  );
}
