export { UserError } from '../engine/user-error.js';
