import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { FileKind } from '../../lib/features/imports/model.js';
import type { Preview } from '../../lib/features/imports/schemas.js';
import { Button } from '../common/controls.js';
import { number } from '../common/format.js';
import { ApiError } from '../common/http.js';
import { Problem } from '../common/states.js';
import { counted, nouns } from './import-preview.js';
import { sendPart } from './import-send.js';

interface ProgressProps {
  readonly kind: FileKind;
  readonly preview: Preview;
  readonly onImported: () => void;
  readonly onCheckAgain: () => void;
  readonly onAnother: () => void;
}

interface Run {
  /** How many parts the shop has said are written. */
  readonly done: number;
  readonly isPaused?: boolean;
  readonly error?: Error;
  readonly warning?: string;
}

/** Sends the parts in turn, for as long as it is on the page. */
export function ImportProgress(props: ProgressProps): VNode {
  const { kind, preview, onImported, onCheckAgain, onAnother } = props;
  const { parts, added, updated } = preview;
  const takenOffSale = preview.taken_off_sale.length;
  const [run, setRun] = useState<Run>({ done: 0 });
  const { done, isPaused, error, warning } = run;
  const next = parts[done];
  const isRunning = !!next && !isPaused && !error;
  const heading = useRef<HTMLHeadingElement>(null);
  const isSending = useRef(false);

  useEffect(() => heading.current?.focus(), [!next]);
  useEffect(() => {
    if (!isRunning || isSending.current) return;
    isSending.current = true;
    const settle = (news: Partial<Run>): void => {
      isSending.current = false;
      setRun((old) => ({ ...old, ...news }));
    };
    sendPart(next.part).then(
      (reply) => settle({ done: done + 1, warning: reply.warning }),
      (failure: Error) => settle({ error: failure }),
    );
  }, [run]);
  useEffect(() => {
    if (!isRunning) onImported();
  }, [isRunning, isRunning ? 0 : done]);

  const rowsIn = (some: Preview['parts']): number => some.reduce((sum, { rows }) => sum + rows, 0);
  const [saved, total] = [rowsIn(parts.slice(0, done)), rowsIn(parts)];
  const mustCheck = error instanceof ApiError && error.code === 'IMPORT_STOPPED';
  const outcome = [
    `${counted(added, nouns[kind])} added`,
    updated > 0 && `${number(updated)} changed`,
    takenOffSale > 0 && `${number(takenOffSale)} taken off sale`,
  ];
  return (
    <div class="stack">
      <h3 ref={heading} tabIndex={-1}>
        {next ? (isRunning ? 'Importing…' : 'The import has not finished') : 'Imported'}
      </h3>
      {next ? (
        <>
          <progress aria-label="Rows saved" max={total || 1} value={saved} />
          <p>
            {number(saved)} of {counted(total, 'row')} saved.{' '}
            <span class="muted">
              If you leave this page, what is saved stays, and the same file finishes the rest.
            </span>
          </p>
        </>
      ) : (
        <p class="note good">{outcome.filter(Boolean).join(', ')}.</p>
      )}
      {warning && <p class="note warn">{warning}</p>}
      <Problem error={error} />
      <div class="actions">
        {next && !isRunning && <Button onPress={onCheckAgain}>Check the file again</Button>}
        {next && !mustCheck && (
          <Button
            kind={isRunning ? undefined : 'primary'}
            onPress={() => setRun((old) => ({ done: old.done, isPaused: isRunning }))}
          >
            {isRunning ? 'Pause' : 'Carry on'}
          </Button>
        )}
        {!next && <Button onPress={onAnother}>Import another file</Button>}
      </div>
    </div>
  );
}
