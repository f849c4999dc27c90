/** Well inside the platform's 32 MB a request. The command takes larger files. */
export const maxUploadMiB = 20;
/** What one preview can compare with the shop inside Hosting's minute. */
export const maxUploadRows = 25_000;

export const fileKinds = ['items', 'users'] as const;
export type FileKind = (typeof fileKinds)[number];

/** What an upload set out to do. It is recorded before its first row is written. */
export interface ImportChange {
  readonly kind: 'import';
  readonly of: FileKind;
  readonly added: number;
  readonly updated: number;
  readonly takenOffSale: number;
  /** Of the users that it adds, together. */
  readonly balances: number;
}
