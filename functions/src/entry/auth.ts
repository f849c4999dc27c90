export { ensureRootAccount } from '../features/accounts/firebase/accounts.js';
export { hashPassword } from '../features/accounts/login/passwords.js';
export { Tokens } from '../features/accounts/sessions/tokens.js';
export { verifyPassword } from '../features/accounts/login/passwords.js';
