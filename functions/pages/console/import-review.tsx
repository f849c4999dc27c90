import type { VNode } from 'preact';
import type { Preview } from '../../lib/features/imports/schemas.js';
import { Button, WaryButton } from '../common/controls.js';
import { Loading, Problem } from '../common/states.js';
import { previewQuery } from './import-choices.js';
import { ImportColumns } from './import-columns.js';
import { ImportOptions, type OptionsProps } from './import-options.js';
import { counted, ImportProblems, ImportRows, ImportSummary, nouns } from './import-preview.js';
import { usePreview, type ChosenFile } from './import-send.js';

interface ReviewProps extends Omit<OptionsProps, 'preview'> {
  readonly file: ChosenFile;
  /** The shop's currency. Undefined if that is being asked for elsewhere. */
  readonly ofShop: string | null | undefined;
  readonly onImport: (preview: Preview) => void;
}

function describe({ format, problem_count: problems, parts }: Preview): string {
  const read = format ? `Read as ${format}.` : problems > 0 ? '' : 'Read as a plain sheet.';
  if (problems > 0) return `${read} It cannot be imported yet.`;
  return `${read} ${parts.length > 0 ? 'Nothing has changed yet.' : 'The shop has all of it already.'}`;
}

/** What was understood of the file, and the ways to correct it. Each correction checks it again. */
export function ImportReview({ file, ofShop, onImport, ...given }: ReviewProps): VNode {
  const { kind, choices } = given;
  const { preview, error, isStale, again } = usePreview(file, previewQuery(kind, choices));
  const failure = (
    <Problem error={error}>
      <Button kind="small" onPress={again}>
        Try again
      </Button>
    </Problem>
  );
  if (!preview) return error ? failure : <Loading>Reading the file…</Loading>;
  const isGood = preview.problem_count === 0;
  const rows = kind === 'items' ? preview.items.length : preview.added;
  return (
    <>
      <div class="row">
        <p role="status" class={isStale ? 'loading' : undefined}>
          {isStale ? 'Checking the file again…' : describe(preview)}
        </p>
        {preview.parts.length > 0 && (
          <WaryButton kind="primary" isOff={isStale || !!error} onPress={() => onImport(preview)}>
            Import {counted(rows, nouns[kind])}
          </WaryButton>
        )}
      </div>
      {failure}
      <div class="stack" aria-busy={isStale}>
        {isGood ? (
          <ImportSummary {...{ kind, preview }} takesMissingOffSale={choices.takesMissingOffSale} />
        ) : (
          <ImportProblems {...preview} />
        )}
      </div>
      <div>
        <ImportOptions {...given} preview={preview} ofShop={ofShop} />
        <ImportColumns {...given} preview={preview} />
      </div>
      {isGood && (
        <div class="stack" aria-busy={isStale}>
          <ImportRows preview={preview} />
        </div>
      )}
    </>
  );
}
