exports.AuthEmulator = require('firebase-tools/lib/emulator/auth').AuthEmulator;
exports.FunctionsEmulator =
  require('firebase-tools/lib/emulator/functionsEmulator').FunctionsEmulator;
exports.EmulatorRegistry = require('firebase-tools/lib/emulator/registry').EmulatorRegistry;
