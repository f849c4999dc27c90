export { BackgroundJobs } from '../engine/background-jobs.js';
export { fromStripe } from '../features/cards/money.js';
export { isCardCurrency, whyNotCharge } from '../features/sales/rules/card-limits.js';
