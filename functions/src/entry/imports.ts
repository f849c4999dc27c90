export { applyPlan, applySettings } from '../features/imports/plan/apply.js';
export { planFiles, type Plan, type PlanOptions } from '../features/imports/plan/index.js';
export { noProgress, type Progress } from '../features/imports/plan/progress.js';
export { ImportRefused } from '../features/imports/plan/refused.js';
export { finishStock } from '../features/imports/plan/stock.js';
export { type Changes } from '../features/imports/plan/users.js';
export { realRowsPerSecond } from '../features/imports/plan/write.js';
export * from '../features/imports/read/index.js';
