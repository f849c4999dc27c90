import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { maxTrackingFileMiB } from '../../lib/features/parcels/model.js';
import { sendPatiently } from '../common/api.js';
import { Button, Dialog, WaryButton } from '../common/controls.js';
import { number } from '../common/format.js';
import { announce } from '../common/frame.js';
import { ApiError, longReadMs } from '../common/http.js';
import { Loading, Problem } from '../common/states.js';
import { useAction } from '../common/use-action.js';
import { BadRows, orders, Plan, type Report } from './tracking-report.js';

/** It needs no key, since a file that is sent twice changes nothing. */
async function send(file: Blob, query: string = ''): Promise<Report> {
  const call = { method: 'POST', body: file, timeoutMs: longReadMs } as const;
  return JSON.parse((await sendPatiently(`admin/tracking${query}`, call)).text) as Report;
}

/** A copy, so that what is applied is what was checked, even if the file is saved again meanwhile. */
async function copyOf(file: File): Promise<Blob> {
  if (file.size === 0) throw new Error('The file is empty');
  if (file.size <= maxTrackingFileMiB * 2 ** 20)
    return new Blob([await file.arrayBuffer()], { type: 'text/csv' });
  throw new Error(`The file is over ${maxTrackingFileMiB} MiB. Split it, or remove some columns`);
}

function TrackingDialog({ onDone, onClose }: { onDone: () => void; onClose: () => void }): VNode {
  const { isBusy, error, run } = useAction();
  const [checked, setChecked] = useState<{ name: string; file: Blob; report: Report }>();
  const [left, setLeft] = useState<number>();
  const picker = useRef<HTMLInputElement>(null);

  async function check(name: string, file: Blob): Promise<void> {
    setChecked({ name, file, report: await send(file, '?check=true') });
  }

  function choose({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const chosen = input.files?.[0];
    if (chosen && !isBusy) {
      setChecked(undefined);
      run(async () => check(chosen.name, await copyOf(chosen)));
    }
    // Or choosing the same file again, once it has been put right, would raise no event.
    input.value = '';
  }

  async function apply(name: string, file: Blob, total: number): Promise<void> {
    try {
      // A large file takes several requests, each of which goes on where the last stopped.
      for (let toDo = total; toDo > 0;) {
        setLeft(toDo);
        const done = await send(file);
        if (done.problem_count > 0) return await check(name, file);
        toDo = done.left;
      }
      announce(`Saved the tracking of ${orders(total)}.`);
      onClose();
    } catch (failure) {
      if (failure instanceof ApiError && failure.code === 'TRACKING_FILE_REFUSED') {
        return await check(name, file);
      }
      throw failure;
    } finally {
      setLeft(undefined);
      onDone();
    }
  }

  const report = checked?.report;
  const total = report?.problem_count === 0 ? report.fulfilled + report.corrected : 0;
  return (
    <Dialog title="Upload tracking" kind="broad" onClose={onClose}>
      <p>
        Choose the CSV or Excel file from your label tool, with order numbers and tracking numbers.
        It is checked before anything changes.
      </p>
      <p>
        <Button isOff={isBusy} onPress={() => picker.current?.click()}>
          {checked ? 'Choose another file' : 'Choose a file'}
        </Button>
      </p>
      <input
        ref={picker}
        hidden
        type="file"
        aria-label="Tracking file"
        accept=".csv,.tsv,.txt,.xlsx,text/csv"
        onChange={choose}
      />
      {isBusy && <Loading>{left ? `Saving… ${number(left)} to go` : 'Checking the file…'}</Loading>}
      {checked &&
        !isBusy &&
        (checked.report.problem_count > 0 ? <BadRows {...checked} /> : <Plan {...checked} />)}
      <Problem error={error} />
      <div class="actions">
        <Button onPress={onClose}>{total > 0 && !left ? 'Not now' : 'Close'}</Button>
        {checked && total > 0 && (
          <WaryButton
            kind="primary"
            isOff={isBusy}
            onPress={() => run(() => apply(checked.name, checked.file, total))}
          >
            Save tracking for {orders(total)}
          </WaryButton>
        )}
      </div>
    </Dialog>
  );
}

export function TrackingUpload({ onDone }: { onDone: () => void }): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button onPress={() => setOpen(true)}>Upload tracking</Button>
      {isOpen && <TrackingDialog onDone={onDone} onClose={() => setOpen(false)} />}
    </>
  );
}
