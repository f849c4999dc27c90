import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { FileKind } from '../../lib/features/imports/model.js';
import type { Preview } from '../../lib/features/imports/schemas.js';
import { Button } from '../common/controls.js';
import { Problem } from '../common/states.js';
import type { Sale } from '../common/types.js';
import { useAction } from '../common/use-action.js';
import { noChoices, type Choose } from './import-choices.js';
import { CurrencySelect } from './import-controls.js';
import { ImportDrop } from './import-drop.js';
import { ImportProgress } from './import-progress.js';
import { ImportReview } from './import-review.js';
import { copyOf, type ChosenFile } from './import-send.js';

interface ImportProps {
  readonly kind: FileKind;
  readonly sale: Sale;
  /** Something has been written, perhaps the currency too, so whatever shows it should reload. */
  readonly onImported: () => void;
}

/** The whole of an import, from choosing a file to its end. Its headings are `h3`. */
export function ImportFile({ kind, sale, onImported }: ImportProps): VNode {
  const { error, run } = useAction();
  const [file, setFile] = useState<ChosenFile & { turn: number; asksCurrency: boolean }>();
  const [choices, setChoices] = useState(noChoices(undefined));
  const [importing, setImporting] = useState<Preview>();
  const choose: Choose = (edit) => setChoices((old) => ({ ...old, ...edit }));
  const top = useRef<HTMLDivElement>(null);

  function take(given: File): void {
    const turn = (file?.turn ?? 0) + 1;
    const isSame = given.name === file?.name;
    setFile(undefined);
    run(async () => {
      const copy = await copyOf(given);
      const currency = sale.currency ?? (kind === 'users' ? '' : choices.currency);
      // A file that has been put right and chosen again keeps what was said about it.
      if (!isSame) setChoices(noChoices(currency));
      setFile({ ...copy, turn, asksCurrency: !sale.currency && kind === 'items' });
    });
  }

  /** The button that was pressed goes away, and the focus must not go with it. */
  function leaveImport(): void {
    setImporting(undefined);
    top.current?.focus();
  }

  return (
    <div class="import stack" ref={top} tabIndex={-1}>
      {importing ? (
        <ImportProgress
          {...{ kind, onImported }}
          preview={importing}
          onCheckAgain={leaveImport}
          onAnother={() => {
            setFile(undefined);
            leaveImport();
          }}
        />
      ) : (
        <>
          <ImportDrop kind={kind} name={file?.name} onFile={take} />
          <Problem error={error} />
          {file?.asksCurrency && (
            <div class="asked">
              <CurrencySelect
                ofShop={null}
                value={choices.currency}
                onChoose={(currency) => choose({ currency, keepAmounts: false })}
              />
            </div>
          )}
          {file && choices.currency !== undefined && (
            <ImportReview
              key={file.turn}
              {...{ kind, file, choices, choose }}
              ofShop={file.asksCurrency ? undefined : sale.currency}
              onImport={setImporting}
            />
          )}
        </>
      )}
    </div>
  );
}

/** A card for the top of a tab. The focus goes to it, and comes back when it closes. */
export function ImportCard({ onClose, ...props }: ImportProps & { onClose: () => void }): VNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    heading.current?.focus();
    return () => opener?.focus();
  }, []);
  return (
    <section class="card stack">
      <div class="row">
        <h2 ref={heading} tabIndex={-1}>
          Import {props.kind === 'items' ? 'items' : 'buyers'}
        </h2>
        <Button kind="small" label="Close the import" onPress={onClose}>
          Close
        </Button>
      </div>
      <ImportFile {...props} />
    </section>
  );
}
