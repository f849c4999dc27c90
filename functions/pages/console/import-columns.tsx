import type { VNode } from 'preact';
import { capital, controls, fieldName } from '../../lib/features/imports/read/remedies.js';
import { Fold, Select, Tick } from './import-controls.js';
import { isNamedIn, type OptionsProps } from './import-options.js';

export function ImportColumns({ kind, preview, choices, choose }: OptionsProps): VNode | null {
  const { columns, fields } = preview;
  // A choice that has made the header unreadable must stay within reach, to be taken back.
  const lost = [...choices.columns.keys()].filter((n) => !columns.some(({ name }) => name === n));
  const isNamed = isNamedIn(preview, 'columns') || columns.some(({ use }) => use === 'undecided');
  if (columns.length + lost.length === 0 && !isNamed && !choices.readsNoIds) return null;
  const uses = fields.map((field) => [field, capital(fieldName(field))] as const);

  function set(name: string, use: string): void {
    // A field has one column.
    const others = [...choices.columns].filter(
      ([other, itsUse]) => other !== name && (itsUse !== use || use === 'ignore'),
    );
    choose({ columns: new Map(use ? [...others, [name, use]] : others) });
  }

  const read = columns.filter(({ use }) => use === 'read').length;
  return (
    <Fold
      title={controls.columns}
      summary={`${read} of ${columns.length} are read`}
      isNamed={isNamed}
    >
      <div class="columns">
        {columns.map(({ name, samples, use, fields: [field] }) => {
          const chosen = choices.columns.get(name);
          const usual = chosen ? 'As it was found' : 'Not read';
          const isBlank = !chosen && (field ?? use === 'undecided');
          return (
            <Select
              key={name}
              label={name}
              hint={samples.join(' · ')}
              value={chosen ?? field ?? (use === 'undecided' ? undefined : '')}
              options={[...(isBlank ? [] : [['', usual] as const]), ['ignore', 'Ignore'], ...uses]}
              isInvalid={use === 'undecided'}
              onChoose={(next) => set(name, next)}
            />
          );
        })}
        {lost.map((name) => (
          <Select
            key={name}
            label={name}
            value={undefined}
            options={[['', 'As it was found']]}
            onChoose={() => set(name, '')}
          />
        ))}
      </div>
      {kind === 'items' && (
        <Tick
          label="Read no ids"
          hint="Rows are then matched to the shop’s items by SKU or by name."
          isOn={choices.readsNoIds}
          onTick={(readsNoIds) => choose({ readsNoIds })}
        />
      )}
    </Fold>
  );
}
