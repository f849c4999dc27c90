import type { FileKind } from '../../lib/features/imports/model.js';

/** What the operator has said about a file. A blank leaves it to the importer. */
export interface Choices {
  /** By a column's name: the field that it is, or `ignore`. */
  readonly columns: ReadonlyMap<string, string>;
  readonly readsNoIds: boolean;
  /** Undefined until a shop that has none has been asked. */
  readonly currency: string | undefined;
  readonly keepAmounts: boolean;
  readonly defaultStock: string;
  readonly setStock: boolean;
  readonly takesMissingOffSale: boolean;
  readonly encoding: string;
  readonly thousands: string;
  readonly zeroUsers: string;
}

export type Choose = (edit: Partial<Choices>) => void;

export function noChoices(currency: string | undefined): Choices {
  return {
    ...{ columns: new Map(), readsNoIds: false, currency, keepAmounts: false },
    ...{ defaultStock: '', setStock: false, takesMissingOffSale: false },
    ...{ encoding: '', thousands: '', zeroUsers: '' },
  };
}

export function previewQuery(kind: FileKind, choices: Choices): string {
  const ticked = (isOn: boolean, value: string = 'true'): string => (isOn ? value : '');
  const pairs = [
    ['kind', kind],
    ...Array.from(choices.columns, ([name, use]) =>
      use === 'ignore' ? ['ignore', name] : ['map', `${use}=${name}`],
    ),
    ['map', ticked(choices.readsNoIds, 'id=')],
    ['currency', choices.currency ?? ''],
    ['keep_amounts', ticked(choices.keepAmounts)],
    ['default_stock', /\D/.test(choices.defaultStock) ? '' : choices.defaultStock],
    ['set_stock', ticked(choices.setStock)],
    ['missing', ticked(choices.takesMissingOffSale, 'off-sale')],
    ['encoding', choices.encoding],
    ['thousands', choices.thousands],
    ['zero_users', choices.zeroUsers],
  ];
  return new URLSearchParams(pairs.filter(([, value]) => value !== '')).toString();
}
