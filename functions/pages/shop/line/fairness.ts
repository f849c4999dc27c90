// The server's own code that a buyer's browser runs, to check their place.
export { judgeBeacon } from '../../../lib/features/line/beacon/judge.js';
export type { Noted } from '../../../lib/features/line/beacon/judge.js';
export { timeOfRound } from '../../../lib/features/line/rules/rounds.js';
export { hashOf, isHex, positionOf } from '../../../lib/client/position.js';
