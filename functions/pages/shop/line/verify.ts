import { number } from '../../common/format.js';
import { apiRoot } from '../../common/http.js';
import type { Place, PublicLine } from '../../common/types.js';
import { checkWords as words } from './check-words.js';
import { hashOf, isHex, judgeBeacon, positionOf } from './fairness.js';
import type { Note } from './note.js';

export interface Verdict {
  readonly tone: 'good' | 'warn' | 'bad';
  readonly headline: string;
  readonly findings: readonly string[];
}

export async function verify(
  line: PublicLine,
  place: Place,
  note: Note | undefined,
  wasDiscarded: boolean,
): Promise<Verdict> {
  const { seed, joined_before_opening: shuffled } = line;
  if (!isHex(seed) || shuffled === null || !Number.isInteger(shuffled) || shuffled < 0)
    return { tone: 'bad', headline: words.failed, findings: [words.noSeed] };
  const [position, judged] = await Promise.all([
    positionOf(place.ticket, line),
    // The code that verifies a signature is fetched now, which can fail.
    judgeBeacon(line, note ?? {}).catch(() => undefined),
  ]);
  if (position === undefined || !judged)
    return { tone: 'warn', headline: words.unable, findings: [] };

  const [ticket, due] = [number(place.ticket), number(position)];
  const isLate = place.ticket > shuffled;
  const hasNewTicket = note && note.ticket !== place.ticket;
  const faults = [
    (await hashOf(seed)) !== (note?.seedHash ?? line.seed_hash) &&
      (note ? words.notNotedHash : words.notShownHash),
    position !== place.position && words.wrongPosition(ticket, due, number(place.position)),
    note && !note.mayBeLate && note.ticket > shuffled && words.leftOut(number(note.ticket)),
    hasNewTicket && !isLate && words.swapped(number(note.ticket), ticket),
    ...judged.faults.map((fault) => words.beacon[fault]),
  ].filter((fault) => typeof fault === 'string');
  if (faults.length > 0) return { tone: 'bad', headline: words.failed, findings: faults };

  const drawn = isLate ? words.late(ticket) : words.drawn(ticket, number(shuffled), due);
  const round = !judged.doubt && line.beacon?.round;
  const signed = round ? [words.signed(String(round))] : [];
  const doubts = [
    judged.doubt && words.beacon[judged.doubt],
    wasDiscarded && words.discarded,
    !note && words.noNote,
    hasNewTicket && words.rejoined(number(note.ticket)),
    round && !note?.isInTime && words.roundNotNoted,
  ].filter((doubt) => typeof doubt === 'string');
  if (doubts.length > 0)
    return { tone: 'warn', headline: words.partly, findings: [drawn, ...signed, ...doubts] };
  const findings = [words.sameHash, drawn, ...signed, ...(round ? [words.roundNoted] : [])];
  return { tone: 'good', headline: words.passed, findings };
}

export function commandFor({ ticket, position }: Place, note: Note | undefined): string[] {
  const url = apiRoot.slice(0, -1);
  return [
    'npx rush-shop verify-line',
    /^[\w:/.-]+$/.test(url) ? url : `'${url.replaceAll("'", '%27')}'`,
    `--ticket ${Number(ticket)}`,
    `--position ${Number(position)}`,
    ...(note ? [`--seed-hash ${note.seedHash}`] : []),
    ...(note?.wasPromised ? ['--beacon-promised'] : []),
    ...(note?.isInTime ? [`--round ${Number(note.round)}`, `--count ${Number(note.count)}`] : []),
  ];
}
