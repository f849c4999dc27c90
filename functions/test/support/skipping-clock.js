// Skips time on the clock that this process's caches age by.
import { Clock } from '../../lib/engine/db/clock.js';

const realNow = performance.now.bind(performance);
let skippedMs = 0;
performance.now = () => realNow() + skippedMs;

// The shop's time runs on that clock too, and has to stay with Firestore's.
const clocks = new Set();
const { correct } = Clock.prototype;
Clock.prototype.correct = function (...args) {
  clocks.add(this);
  correct.apply(this, args);
};

export function skip(ms) {
  skippedMs += ms;
  for (const clock of clocks) clock.correct({ toMillis: Date.now }, performance.now());
}
