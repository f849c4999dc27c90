// What the instances that tests start are bundled from.
import { skip } from './skipping-clock.js';

export * from '../../lib/index.js';

process.on('message', (ms) => {
  skip(ms);
  process.send('skipped');
});
