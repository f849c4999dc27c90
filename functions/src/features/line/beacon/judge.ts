// The storefront and `verify-line` share this. They believe nothing that the shop shows.
import { quicknet } from '../rules/rounds.js';

/** The part of `GET /line` that is judged. A shop from before beacons has none. */
export interface Shown {
  readonly joined_before_opening?: number | null;
  readonly beacon?: {
    readonly state: string;
    readonly round: number | null;
    readonly signature: string | null;
    readonly public_key: string | null;
  } | null;
}

/** What the buyer saw earlier. */
export interface Noted {
  readonly wasPromised?: boolean;
  readonly round?: number;
  readonly count?: number;
}

export type BeaconFault = 'unsigned' | 'otherRound' | 'otherCount';
/** No lie, but the shop could have steered the order after all. */
export type BeaconDoubt = 'pretend' | 'waived' | 'dropped';

export interface Judgement {
  readonly faults: readonly BeaconFault[];
  readonly doubt: BeaconDoubt | undefined;
}

/** For a line whose seed is out. Only the buyer's note can show that its round was fixed in time. */
export async function judgeBeacon(shown: Shown, noted: Noted): Promise<Judgement> {
  const { beacon, joined_before_opening: count } = shown;
  const faults: BeaconFault[] = [];
  if (noted.count !== undefined && noted.count !== count) faults.push('otherCount');
  if (beacon?.state === 'waived') return { faults, doubt: 'waived' };
  if (noted.round !== undefined && noted.round !== beacon?.round) faults.push('otherRound');
  if (!beacon) return { faults, doubt: noted.wasPromised ? 'dropped' : undefined };

  const { state, round, signature, public_key: key } = beacon;
  const { isSigned } = await import('./verify.js');
  if (state !== 'used' || !isSigned(round ?? 0, signature ?? '', key ?? ''))
    faults.push('unsigned');
  return { faults, doubt: key === quicknet.publicKey ? undefined : 'pretend' };
}
