import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { get, write } from '../common/api.js';
import { Button, Field, submitting } from '../common/controls.js';
import { number } from '../common/format.js';
import { Await, Problem } from '../common/states.js';
import type { Rehearsal, Sale } from '../common/types.js';
import { useAction } from '../common/use-action.js';
import { useLoad, type Loaded } from '../common/use-load.js';
import { RehearsalReport } from './first-run-result.js';

const path = 'admin/rehearsal';

/** Read at each step, and polled only while one runs. It goes on when the page is closed. */
export function useRehearsal(step: string): Loaded<Rehearsal> {
  const [isRunning, setRunning] = useState(false);
  async function load(): Promise<Rehearsal> {
    const latest = await get<Rehearsal>(path);
    setRunning(latest.state === 'running');
    return latest;
  }
  return useLoad(step, load, isRunning ? 700 : undefined);
}

export function RehearsalStep({
  sale,
  rehearsal,
}: {
  sale: Sale;
  rehearsal: Loaded<Rehearsal>;
}): VNode {
  const { isBusy, error, run } = useAction();
  const ask = (method: 'POST' | 'DELETE', body?: object): void =>
    run(() => write(method, path, body).then(rehearsal.reload));
  return (
    <Await of={rehearsal}>
      {({ state, progress, result: latest, outdated, problem }) => {
        const result = latest?.sale_id === sale.id ? latest : undefined;
        return state === 'unavailable' ? (
          <p class="card">
            A deployed shop cannot rehearse. To try your drop first, run{' '}
            <code>rush-shop start --empty</code> on your own computer, and give it the same file.
          </p>
        ) : (
          <>
            <form
              class="card stack"
              onSubmit={submitting((field) =>
                progress ? ask('DELETE') : ask('POST', { buyers: Number(field('buyers')) }),
              )}
            >
              <div class="rehearse">
                <Field
                  label="Pretend buyers"
                  name="buyers"
                  type="number"
                  min={1}
                  max={1_000}
                  required
                  readOnly={!!progress}
                  defaultValue={String(latest?.buyers ?? 100)}
                />
                <Button kind={progress || result ? undefined : 'primary'} isOff={isBusy}>
                  {progress ? 'Stop' : result ? 'Rehearse again' : 'Rehearse'}
                </Button>
              </div>
              <p class="muted" role="status">
                {progress
                  ? `${progress.stage}…`
                  : result
                    ? 'The rehearsal is over. Your shop is as it was.'
                    : 'It uses your stock and settings, and does not wait for the opening.'}
              </p>
              {progress && (
                <progress
                  aria-label={`${number(progress.done)} of ${number(progress.total)}`}
                  value={progress.done}
                  max={progress.total}
                />
              )}
              <Problem error={error} />
              {problem && (
                <p class="note bad" role="alert">
                  {problem}
                </p>
              )}
            </form>
            {result && outdated && (
              <p class="note warn">The items or the settings have changed since this rehearsal.</p>
            )}
            {result && <RehearsalReport result={result} />}
          </>
        );
      }}
    </Await>
  );
}
