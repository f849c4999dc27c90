/** A failure that the user can put right. It is shown as its message, with no stack. */
export class UserError extends Error {}
