import { errorTable, type CodesIn } from '../../http/errors.js';

export const errors = errorTable({
  IMPORT_STOPPED: [
    409,
    '导入已停止，请重新预览文件以完成导入',
    'The import stopped; preview the file again to finish it',
  ],
});

declare module '../../engine/refusal.js' {
  interface Codes extends CodesIn<typeof errors> {}
}
