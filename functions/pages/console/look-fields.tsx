import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import type { Slot } from '../../lib/features/look/model.js';
import { Button } from '../common/controls.js';
import { pictureUrl } from '../common/picture.js';
import { Problem } from '../common/states.js';
import { useAction } from '../common/use-action.js';
import { CheckedField } from './checked-field.js';
import { fitPicture } from './look-picture-file.js';

interface PictureProps {
  readonly slot: Slot;
  readonly label: string;
  readonly hint: string;
  readonly url: string | null;
  readonly onChange: (picture: Blob | null) => void;
}

export function PictureField({ slot, label, hint, url, onChange }: PictureProps): VNode {
  const id = useId();
  const { isBusy, error, run } = useAction();
  function choose(input: HTMLInputElement): void {
    const file = input.files?.[0];
    if (file) run(async () => onChange(await fitPicture(file, slot)));
    // So that choosing the same file again is a change too.
    input.value = '';
  }
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class={`look-picture for-${slot}`} aria-busy={isBusy}>
        <div class="look-well">
          {url && <img alt="" src={pictureUrl(url)} />}
          <span aria-hidden="true">{url ? 'Replace' : 'Choose or drop a picture'}</span>
          <input
            id={id}
            type="file"
            accept="image/*"
            aria-describedby={`${id}-hint`}
            onChange={({ currentTarget }) => choose(currentTarget)}
          />
        </div>
        {url && (
          <Button kind="small" label={`Remove the ${slot}`} onPress={() => onChange(null)}>
            Remove
          </Button>
        )}
      </div>
      <small id={`${id}-hint`}>{hint}</small>
      <Problem error={error} />
    </div>
  );
}

interface ColourProps {
  readonly label: string;
  readonly hint: string;
  readonly value: string;
  readonly problem: string | undefined;
  /** What the picker starts from: the value, or what stands in for an empty one. */
  readonly swatch: string;
  readonly onChange: (text: string) => void;
}

export function ColourField({ swatch, onChange, ...field }: ColourProps): VNode {
  return (
    <div class="look-colour">
      <CheckedField
        {...field}
        placeholder="Default"
        spellcheck={false}
        isUnfinished={/^#?[\da-f]{0,5}$/i.test(field.value)}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
      />
      <input
        type="color"
        aria-label={`Pick the ${field.label.split(' ')[0]?.toLowerCase()} shade`}
        value={swatch}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
      />
    </div>
  );
}
