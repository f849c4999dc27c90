import { UserError } from '#functions/user-error';

export { UserError };

export async function runMain(main: () => Promise<unknown>): Promise<never> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', () => undefined);
  try {
    await main();
  } catch (error) {
    if ((error as { code?: unknown }).code === 'EPIPE') process.exit();
    console.error(error instanceof UserError ? error.message : error);
    process.exitCode = 1;
  }
  // Firestore's connections would keep the process alive; a pipe must be flushed first.
  await new Promise((resolve) => process.stdout.write('', resolve));
  process.exit();
}
