import { errorTable, type CodesIn } from '../../http/errors.js';

export const errors = errorTable({
  INVALID_PICTURE: [400, '图片无效', 'The file is not a picture that the shop can show'],
});

declare module '../../engine/refusal.js' {
  interface Codes extends CodesIn<typeof errors> {}
}
