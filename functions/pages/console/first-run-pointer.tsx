import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { get, write } from '../common/api.js';
import { Button } from '../common/controls.js';
import { announce } from '../common/frame.js';
import { phaseOf, serverNow } from '../common/sale.js';
import type { Readiness, Sale } from '../common/types.js';
import { useLoad } from '../common/use-load.js';
import { stepHash } from './first-run-steps.js';
import { FormDialog } from './form-dialog.js';
import type { SaleProps } from './line-settings.js';
import { NextSaleDialog } from './next-sale.js';

export function SampleNote(): VNode {
  return (
    <p class="note">
      <span>
        <strong>This is a sample shop.</strong> For one of your own, stop it and start with{' '}
        <code>--empty</code>, as its terminal says.
      </span>
    </p>
  );
}

/** Leads from the overview to whatever sets a shop up. */
export function SetupPointer({ sale }: { sale: Sale }): VNode | null {
  const { data } = useLoad('sample', () => get<Readiness>('admin/readiness'));
  if (!sale.hidden) return data?.sample ? <SampleNote /> : null;
  return (
    <p class="note warn">
      <span>
        <strong>Buyers cannot see the shop yet.</strong>{' '}
        <a href={stepHash('checklist')}>See what is left to do</a>
      </span>
    </p>
  );
}

/** Stops next month's products from being loaded into a shop that is on show, unawares. */
export function VisibleNote({ sale, onSaved }: SaleProps): VNode {
  const [asked, ask] = useState<Sale>();
  const isEarly = (which: Sale): boolean => phaseOf(which, serverNow()) === 'early';
  const close = (): void => ask(undefined);

  async function hide(): Promise<void> {
    await write('PATCH', 'admin/sale', { hidden: true });
    await onSaved();
    announce('The shop is hidden.');
  }

  return (
    <>
      <div class="note warn visible">
        <p>
          <strong>Buyers can see the shop,</strong> so what you change here shows at once.
        </p>
        <Button kind="small" onPress={() => ask(sale)}>
          {isEarly(sale) ? 'Hide the shop' : 'Prepare the next drop'}
        </Button>
      </div>
      {asked &&
        (isEarly(asked) ? (
          <FormDialog title="Hide the shop?" submit="Hide it" onSubmit={hide} onClose={close}>
            <p>
              Until you publish it again, buyers see only “Coming soon”, and nobody can join the
              line or order. Those who have a place keep it.
            </p>
          </FormDialog>
        ) : (
          <NextSaleDialog ending={asked} hides onTried={onSaved} onClose={close} />
        ))}
    </>
  );
}
