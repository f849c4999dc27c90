import { errorTable, type CodesIn } from '../../http/errors.js';

export const errors = errorTable({
  REHEARSAL_UNAVAILABLE: [
    409,
    '只有本地商店可以演练',
    'Only a shop that `rush-shop start` runs can rehearse',
  ],
});

declare module '../../engine/refusal.js' {
  interface Codes extends CodesIn<typeof errors> {}
}
