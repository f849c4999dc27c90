import { countdown, deadline, number } from '../../common/format.js';
import { phaseOf } from '../../common/sale.js';
import type { Place, PublicLine, Sale } from '../../common/types.js';
import { wishWords } from './wish-words.js';
import { isDraw, lineWords, longTurnSeconds, turnHeadline, wordsOf } from './words.js';

export type Stage = Place['state'] | 'out' | 'closed';

/** What a buyer is told of the line at one moment. */
export interface Story {
  readonly stage: Stage;
  readonly headline: string;
  /** Sentences. */
  readonly about: readonly string[];
  readonly figures: readonly (readonly [label: string, value: string])[];
}

function roughly(seconds: number): string {
  if (seconds < 60) return lineWords.underAMinute;
  const minutes = Math.round(seconds / 60);
  return minutes < 120
    ? lineWords.minutes(number(minutes))
    : lineWords.hours(number(Math.round(minutes / 60)));
}

/** The place may be minutes old, so it is brought up to date from the line. */
function whileWaiting(line: PublicLine, place: Place): Story['figures'] {
  // They wait for their item and not for the line, so its pace says nothing.
  if (place.short.length > 0) return [];
  const aheadThen = place.ahead ?? 0;
  const unreached = (place.position ?? 0) - line.called - 1;
  const ahead = unreached < 0 ? aheadThen : Math.min(aheadThen, unreached);
  const seconds = line.stock === 'available' && !line.paused ? place.estimated_wait_seconds : null;
  const wait = seconds === null ? '–' : roughly((seconds * (ahead + 1)) / (aheadThen + 1));
  return [
    [lineWords.ahead, number(ahead)],
    [lineWords.wait, wait],
  ];
}

/** How the winner of a draw hears of it. A visitor is taken to have an address, as signing up needs one. */
function howTold(sale: Sale, hasAddress: boolean): string[] {
  if (!isDraw(sale)) return [];
  const turn = roughly(sale.line?.turn_seconds ?? 0);
  const words = wordsOf(sale);
  return [sale.mail_from && hasAddress ? words.byMail : words.comeBack(turn)];
}

export interface Moment {
  readonly sale: Sale;
  readonly line: PublicLine;
  readonly place: Place | null;
  readonly hasAddress: boolean;
  readonly nowMs: number;
}

function beforeShuffle({ sale, line, place, hasAddress, nowMs }: Moment): Omit<Story, 'stage'> {
  const [words, told] = [wordsOf(sale), howTold(sale, hasAddress)];
  if (line.beacon?.state === 'waiting') {
    const entries = line.joined_before_opening ?? 0;
    const late = !place ? [words.afterEntries] : place.ticket > entries ? [words.youAreAfter] : [];
    return {
      headline: words.awaitingBeacon,
      about: [words.aboutBeacon, ...late, ...told],
      figures: [[words.entries, number(entries)]],
    };
  }
  const headline = place ? words.joined : words.invitation;
  const joined = [words.haveJoined, number(Math.max(line.joined, place?.ticket ?? 0))] as const;
  if (!sale.opens_at || phaseOf(sale, nowMs) !== 'early')
    return { headline, about: [place ? words.shuffling : words.inTurns], figures: [joined] };
  if (isDraw(sale)) {
    const closes = [words.entriesClose, deadline(sale.opens_at)] as const;
    const toDo = place ? [] : [wishWords.chooseFirst];
    return { headline, about: [...toDo, words.noHurry, ...told], figures: [closes, joined] };
  }
  const opensIn = [words.opensIn, countdown(Date.parse(sale.opens_at) - nowMs)] as const;
  return { headline, about: [words.noHurry], figures: [opensIn, joined] };
}

/** Undefined while the end is too far off to count down to. */
export function timeLeft(endsAt: string, nowMs: number): string | undefined {
  const leftMs = Date.parse(endsAt) - nowMs;
  return leftMs < (longTurnSeconds * 1_000) / 2 ? countdown(leftMs) : undefined;
}

export function storyOf(moment: Moment): Story {
  const { sale, line, place, hasAddress, nowMs } = moment;
  const words = wordsOf(sale);
  const isClosed = phaseOf(sale, nowMs) === 'closed' && place?.state !== 'ordered';
  const stage = isClosed ? 'closed' : (place?.state ?? 'out');
  const joined = [words.haveJoined, number(line.joined)] as const;

  if (stage === 'closed' || stage === 'ordered')
    return { stage, headline: words[stage], about: [], figures: [] };
  if (stage === 'before_opening' || (!place && line.seed === null))
    return { stage, ...beforeShuffle(moment) };
  if (!place)
    return { stage, headline: words.invitation, about: [words.inTurns], figures: [joined] };
  if (stage === 'waiting') {
    return {
      stage,
      headline: words.position(number(place.position)),
      about: [words.keepOpen, ...howTold(sale, hasAddress)],
      figures: whileWaiting(line, place),
    };
  }
  if (!place.turn_ends_at)
    return { stage, headline: words.missed, about: [words.toTheBack], figures: [joined] };
  const left = timeLeft(place.turn_ends_at, nowMs);
  return {
    stage,
    headline: turnHeadline(sale, place),
    about: [left ? words.orderNow : words.orderBy(deadline(place.turn_ends_at))],
    figures: left ? [[words.timeLeft, left]] : [],
  };
}
