// The process that runs Firebase's Auth and Functions emulators, from the bundle that
// scripts/emulators/build.js makes. Its one argument is a Setup, as JSON.
import { createRequire } from 'node:module';
import type { Trigger } from './triggers.js';

export interface Setup {
  readonly projectId: string;
  readonly host: string;
  readonly authPort: number;
  readonly functionsPort: number;
  readonly functionsDir: string;
  readonly triggers: readonly Trigger[];
}

interface Bundle {
  readonly AuthEmulator: new (args: object) => object;
  readonly FunctionsEmulator: new (args: object) => {
    loadTriggers(backend: object, force: boolean): Promise<void>;
  };
  readonly EmulatorRegistry: { start(emulator: object): Promise<void>; stopAll(): Promise<void> };
}

const { AuthEmulator, FunctionsEmulator, EmulatorRegistry } = createRequire(import.meta.url)(
  '../emulators/index.js',
) as Bundle;
const setup = JSON.parse(process.argv[2] ?? '') as Setup;
const { projectId, host, functionsDir } = setup;

const backend = {
  functionsDir,
  codebase: 'default',
  runtime: 'nodejs22',
  bin: process.execPath,
  env: {},
  secretEnv: [],
  predefinedTriggers: setup.triggers,
};
const functions = new FunctionsEmulator({
  ...{ projectId, host, port: setup.functionsPort },
  projectDir: functionsDir,
  emulatableBackends: [backend],
});
/** Other projects may use the Auth emulator too, with no warning. */
const singleProjectMode = 0;
const auth = new AuthEmulator({ projectId, host, port: setup.authPort, singleProjectMode });

// Triggers that have been fired are run first.
process.once('SIGTERM', () => void EmulatorRegistry.stopAll().finally(() => process.exit()));
await EmulatorRegistry.start(functions);
await EmulatorRegistry.start(auth);
await functions.loadTriggers(backend, true);
console.log('The emulators are ready');
