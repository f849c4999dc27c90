import type { VNode } from 'preact';
import type { FileKind } from '../../lib/features/imports/model.js';
import { controls, named } from '../../lib/features/imports/read/remedies.js';
import type { Preview } from '../../lib/features/imports/schemas.js';
import { Field } from '../common/controls.js';
import type { Choices, Choose } from './import-choices.js';
import { CurrencySelect, Fold, Select, Tick } from './import-controls.js';

const encodings = Object.entries({
  '': 'Work it out',
  'windows-1252': 'Western European (Windows-1252)',
  macintosh: 'Western European (Mac)',
  'windows-1250': 'Central European (Windows-1250)',
  'windows-1257': 'Baltic (Windows-1257)',
  'windows-1251': 'Cyrillic (Windows-1251)',
  'windows-1253': 'Greek (Windows-1253)',
  'windows-1254': 'Turkish (Windows-1254)',
  'windows-1255': 'Hebrew (Windows-1255)',
  'windows-1256': 'Arabic (Windows-1256)',
  'windows-874': 'Thai (Windows-874)',
  'windows-1258': 'Vietnamese (Windows-1258)',
  gbk: 'Simplified Chinese (GBK)',
  big5: 'Traditional Chinese (Big5)',
  shift_jis: 'Japanese (Shift_JIS)',
  'euc-kr': 'Korean (EUC-KR)',
});
const marks = Object.entries({ '': 'Work it out', ',': 'Comma: 1,000', '.': 'Dot: 1.000' });
const zeroRules = Object.entries({ '': 'Ask me', zero: 'Set them to 0', keep: 'Keep them' });

export interface OptionsProps {
  readonly kind: FileKind;
  readonly preview: Preview;
  readonly choices: Choices;
  readonly choose: Choose;
}

/** Whether a problem, or a note that offers a way out, names the control. */
export function isNamedIn({ problems, notes }: Preview, control: keyof typeof controls): boolean {
  const messages = [...problems.map(({ message }) => message), ...notes];
  return messages.some((message) => message.includes(named(control)));
}

export function ImportOptions(props: OptionsProps & { ofShop: string | null | undefined }): VNode {
  const { kind, preview, choices, choose, ofShop } = props;
  const own = (Object.keys(controls) as (keyof typeof controls)[]).filter((c) => c !== 'columns');
  const isItems = kind === 'items';
  return (
    <Fold
      title="Options"
      summary={isItems ? 'Stock, and how the file is read' : 'How the file is read'}
      isNamed={own.some((control) => isNamedIn(preview, control))}
    >
      <div class="fields">
        {ofShop !== undefined && (
          <CurrencySelect
            ofShop={ofShop}
            value={choices.currency}
            onChoose={(currency) => choose({ currency, keepAmounts: false })}
          />
        )}
        {isItems && (
          <Field
            label={controls.defaultStock}
            hint="For items whose stock the file does not give."
            inputMode="numeric"
            maxLength={9}
            value={choices.defaultStock}
            onInput={({ currentTarget }) => choose({ defaultStock: currentTarget.value.trim() })}
            aria-invalid={/\D/.test(choices.defaultStock)}
          />
        )}
        <Select
          label={controls.thousands}
          options={marks}
          value={choices.thousands}
          onChoose={(thousands) => choose({ thousands })}
        />
        <Select
          label={controls.encoding}
          hint="Only for a file that is not UTF-8."
          options={encodings}
          value={choices.encoding}
          onChoose={(encoding) => choose({ encoding })}
        />
        {(choices.zeroUsers || isNamedIn(preview, 'zeroUsers')) && (
          <Select
            label={controls.zeroUsers}
            options={zeroRules}
            value={choices.zeroUsers}
            onChoose={(zeroUsers) => choose({ zeroUsers })}
          />
        )}
      </div>
      {(choices.keepAmounts || isNamedIn(preview, 'keepAmounts')) && (
        <Tick
          label={controls.keepAmounts}
          hint="Nothing is converted: the prices and balances in the shop keep their numbers."
          isOn={choices.keepAmounts}
          onTick={(keepAmounts) => choose({ keepAmounts })}
        />
      )}
      {isItems && (
        <>
          <Tick
            label={controls.setStock}
            hint="Each row’s stock becomes the units left, also of items that the shop already has."
            isOn={choices.setStock}
            onTick={(setStock) => choose({ setStock })}
          />
          <Tick
            label="Take other items off sale"
            hint="Those that the shop has, and the file does not."
            isOn={choices.takesMissingOffSale}
            onTick={(takesMissingOffSale) => choose({ takesMissingOffSale })}
          />
        </>
      )}
    </Fold>
  );
}
