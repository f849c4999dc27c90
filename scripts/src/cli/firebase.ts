import { Command } from 'commander';
import { runCli } from '../deploy/firebase-cli.js';

export const firebaseCommand = new Command('firebase')
  .summary('run the Firebase CLI that deploys, as in: firebase login')
  .description('Runs the Firebase CLI with these arguments. It is fetched when first needed.')
  .argument('[arguments...]')
  .helpOption(false)
  .allowUnknownOption()
  .action((args: string[]) => {
    process.exitCode = runCli(args, { stdio: 'inherit' }).status ?? 1;
  });
