import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command } from 'commander';
import { packageRoot } from '../paths.js';
import { runMain } from '../user-error.js';
import { auditCommand } from './audit.js';
import { deployCommand } from './deploy.js';
import { doctorCommand } from './doctor.js';
import { exportCommand } from './export.js';
import { firebaseCommand } from './firebase.js';
import { fulfilCommand } from './fulfil.js';
import { importCommand } from './import.js';
import { initCommand } from './init.js';
import { nextSaleCommand } from './next-sale.js';
import { resetCommand } from './reset.js';
import { saleCommand } from './sale.js';
import { simulateCommand } from './simulate.js';
import { startCommand } from './start.js';
import { statusCommand } from './status.js';
import { verifyLineCommand } from './verify-line.js';

const { version, description } = JSON.parse(
  readFileSync(join(packageRoot, 'package.json'), 'utf8'),
) as { version: string; description: string };

const program = new Command('rush-shop').description(description).version(version);
// Or `rush-shop firebase --version` would give our own.
program.enablePositionalOptions();
for (const command of [
  startCommand,
  initCommand,
  importCommand,
  saleCommand,
  nextSaleCommand,
  statusCommand,
  auditCommand,
  exportCommand,
  fulfilCommand,
  resetCommand,
  simulateCommand,
  verifyLineCommand,
  deployCommand,
  doctorCommand,
  firebaseCommand,
]) {
  program.addCommand(command.showHelpAfterError('Add --help to see the options.'));
}

await runMain(() => program.parseAsync());
