import { Presets, SingleBar } from 'cli-progress';
import type { Progress } from '#functions/imports';

/** A bar on a terminal, and a line every few seconds anywhere else. */
export const showProgress: Progress = (stage, total) => {
  if (total === 0) return () => undefined;
  const format = `${stage} {bar} {value}/{total}`;
  const options = { format, noTTYOutput: true, notTTYSchedule: 5_000, stopOnComplete: true };
  const bar = new SingleBar({ ...options, linewrap: true }, Presets.shades_classic);
  bar.start(total, 0);
  return (rows) => bar.increment(rows);
};
