import {
  planFiles,
  type Files,
  type Plan,
  type PlanOptions,
  type Progress,
} from '#functions/imports';
import type { Store } from '#functions/store';
import { withRoot } from './root.js';

export { applyPlan, applySettings, type PlanOptions } from '#functions/imports';

/** Compares the files with the shop, and settles root's password. Writes nothing. */
export function planImport(
  store: Store,
  files: Files,
  isReal: boolean,
  progress: Progress,
  options: PlanOptions = {},
): Promise<Plan> {
  return planFiles(store, files, (rows) => withRoot(store.reads, rows, isReal), progress, options);
}
