import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../../config.js';
import {
  propagationMs,
  secondMs,
  type Command,
  type Store,
  type Unmet,
} from '../../engine/index.js';
import { logSparingly } from '../../log.js';
import { catalogueShape } from '../catalogue/documents.js';
import { fetchRound } from './beacon/fetch.js';
import { command } from './commands.js';
import { awaitsBeacon } from './rules/draw.js';
import { isDueToOpen } from './rules/opening.js';
import { callsDue, planCalls, planEnds, type Sight } from './rules/plan.js';
import { timeOfRound } from './rules/rounds.js';
import type { Ends, Taken } from './rules/turns.js';
import { shelfOf } from './rules/walk.js';

// Polls wait for all of this, and must not wait long if the writer or the beacon is slow.
const commandDeadlineMs = 1.5 * secondMs;
const maxStepsMs = 400;
const maxBeaconWaitMs = 400;
const beaconEveryMs = secondMs;

/** Does what is due in the line. Any number of instances may, and the rules take each step once. */
export class LineMover {
  #isFetching = false;
  #fetchedAt = -Infinity;

  constructor(
    private readonly store: Store,
    private readonly config: Config,
  ) {}

  /** Looks again after each step that it takes, and returns the last sight. */
  async move<S extends Sight>(look: () => Promise<S | undefined>): Promise<S | undefined> {
    const { clock } = this.store;
    let sight = await look();
    if (sight && (await this.#open(sight))) sight = await look();
    if (!sight) return undefined;

    const ends = planEnds(sight, clock.now());
    if (ends.length > 0) {
      const areAllEnded = await this.#inOrder(
        sight,
        ends.map((step) => command('endTurns', step)),
      );
      sight = await look();
      // Units that come back together are given out together.
      if (!areAllEnded) return sight;
    }

    if (!sight || callsDue(sight, clock.now()) === 0 || !(await this.#settingsHaveSpread()))
      return sight;
    const later = shelfOf(await this.store.mirror(catalogueShape).exact(), sight.line);
    const calls = planCalls(sight, later, clock.now());
    await this.#inOrder(
      sight,
      calls.map((step) => command('callBuyers', step)),
    );
    return look();
  }

  /** Says whether it has tried anything. */
  async #open({ line, sale }: Sight): Promise<boolean> {
    // Once it has been shuffled, the opening could no longer be put off.
    if (sale.hidden) return false;
    const nowMs = this.store.clock.now();
    if (isDueToOpen(line, nowMs)) return this.#submit(command('openLine', {})).then(() => true);
    const round = awaitsBeacon(line) && line.beacon?.round;
    const isResting = this.#isFetching || performance.now() < this.#fetchedAt + beaconEveryMs;
    if (!round || nowMs < timeOfRound(round) || isResting) return false;
    return Promise.race([this.#useRound(round), sleep(maxBeaconWaitMs, false)]);
  }

  async #useRound(round: number): Promise<boolean> {
    this.#isFetching = true;
    const signed = await fetchRound(this.config, round);
    if (signed) await this.#submit(command('useRound', { round, ...signed }));
    [this.#isFetching, this.#fetchedAt] = [false, performance.now()];
    return !!signed;
  }

  /** Stops at the first that is not taken, or when polls have waited long enough. */
  async #inOrder({ queue }: Sight, steps: readonly Command<Taken>[]): Promise<boolean> {
    const until = performance.now() + maxStepsMs;
    for (const step of steps) {
      const damaged = performance.now() < until && (await this.#submit(step));
      if (!Array.isArray(damaged)) return false;
      for (const { userId, error } of damaged as Unmet[]) {
        logSparingly('command_failed', { userId, error }, 'ERROR');
        // Or the walk would keep a unit for them for ever.
        const [, position = 0] = (step.args as Ends).whose.find(([id]) => id === userId) ?? [];
        queue.remove(userId, position);
      }
    }
    return true;
  }

  #submit(step: Command): Promise<unknown> {
    return this.store
      .submit(step, Date.now() + commandDeadlineMs)
      .catch((error) => logSparingly('command_failed', { error }, 'ERROR'));
  }

  /** Or a buyer could be called by one instance, and told by another that the sale has not opened. */
  async #settingsHaveSpread(): Promise<boolean> {
    const { meta, clock } = this.store;
    return clock.now() > (await meta.get()).changedAtMs + 1.5 * propagationMs;
  }
}
