import type { ComponentProps, VNode } from 'preact';
import { useId } from 'preact/hooks';
import {
  maxIntroductionLength,
  maxLinkLength,
  maxNameLength,
} from '../../lib/features/look/model.js';
import { paletteOf } from '../../lib/features/look/rules/palette.js';
import { get } from '../common/api.js';
import { Button, submitting } from '../common/controls.js';
import { announce } from '../common/frame.js';
import { Await, Problem } from '../common/states.js';
import type { Look, Sale } from '../common/types.js';
import { useAction } from '../common/use-action.js';
import { useLoad } from '../common/use-load.js';
import { CheckedField } from './checked-field.js';
import { useLookDraft, type Typed } from './look-draft.js';
import { ColourField, PictureField } from './look-fields.js';
import { LookPreview, withColours } from './look-preview.js';

interface LookProps {
  /** For the preview's heading. */
  readonly sale: Sale;
  readonly onSaved?: () => void;
}

type Bound = Pick<ComponentProps<typeof CheckedField>, 'value' | 'problem'> & {
  readonly onInput: (event: Event) => void;
};

function Editor({ loaded, sale, onSaved }: LookProps & { loaded: Look }): VNode {
  const { look, isChanged, textOf, problemOf, type, choose, save } = useLookDraft(loaded);
  const { isBusy, error, run } = useAction();
  const id = useId();
  const bind = (name: Typed): Bound => ({
    value: textOf(name),
    problem: problemOf(name),
    onInput: ({ target }) => type(name, (target as HTMLInputElement).value),
  });
  const link = { maxLength: maxLinkLength, inputMode: 'url', spellcheck: false } as const;
  const { fill, page } = paletteOf(withColours(look), 'light');

  async function submit(): Promise<void> {
    await save();
    announce('Saved the look.');
    onSaved?.();
  }

  return (
    <div class="look">
      <form class="card stack" onSubmit={submitting(() => run(submit))}>
        <CheckedField
          label="Shop name"
          hint="In the header, the browser's tab, mail and packing slips."
          maxLength={maxNameLength}
          {...bind('name')}
        />
        <div class="fields">
          <PictureField
            slot="logo"
            label="Logo"
            hint="A square one stands beside the name; a wide one takes its place."
            url={look.logo_url}
            onChange={(picture) => choose('logo', picture)}
          />
          <PictureField
            slot="cover"
            label="Cover picture"
            hint="Best about twice as wide as it is tall. Large photos are scaled down."
            url={look.cover_url}
            onChange={(picture) => choose('cover', picture)}
          />
          <ColourField
            label="Brand colour"
            hint="For buttons and links."
            value={textOf('colour')}
            problem={problemOf('colour')}
            swatch={look.colour ?? fill}
            onChange={(text) => type('colour', text)}
          />
          <ColourField
            label="Background colour"
            hint="A dark one makes a dark shop."
            value={textOf('background')}
            problem={problemOf('background')}
            swatch={look.background ?? page}
            onChange={(text) => type('background', text)}
          />
        </div>
        <div class="field">
          <label for={`${id}-face`}>Headings</label>
          <select id={`${id}-face`} value={textOf('typeface')} onInput={bind('typeface').onInput}>
            <option value="">Default</option>
            <option value="serif">Serif</option>
            <option value="sans">Bold sans-serif</option>
          </select>
        </div>
        <div class="field">
          <label for={`${id}-words`}>Introduction</label>
          <textarea
            id={`${id}-words`}
            rows={3}
            maxLength={maxIntroductionLength}
            aria-describedby={`${id}-hint`}
            value={textOf('introduction')}
            onInput={bind('introduction').onInput}
          />
          <small id={`${id}-hint`}>
            Under the sale's title, and in the preview of a shared link. Anyone can read it.
          </small>
        </div>
        <div class="fields">
          <CheckedField label="Terms" hint="A web address." {...link} {...bind('terms_url')} />
          <CheckedField label="Returns" hint="A web address." {...link} {...bind('returns_url')} />
        </div>
        <CheckedField
          label="Contact"
          hint="An e-mail address or a web address. These three links are in the footer."
          {...link}
          {...bind('contact_url')}
        />
        <Problem error={error} />
        <div class="actions">
          {isChanged && !isBusy && <small>Not saved yet</small>}
          <Button kind="primary" isOff={isBusy || !isChanged}>
            {isBusy ? 'Saving…' : 'Save the look'}
          </Button>
        </div>
      </form>
      <LookPreview look={look} sale={sale} />
    </div>
  );
}

export function LookForm(props: LookProps): VNode {
  const look = useLoad('look', () => get<Look>('look'));
  return <Await of={look}>{(loaded) => <Editor loaded={loaded} {...props} />}</Await>;
}
