// Which findings can be one habit, and which channels had the chance to show it.
import { SEQUENCE_ENTRIES } from '../catalog/entries/sequence';
import type { Blame, RuleId } from '../catalog/rules';
import { groupBy } from '../grouping';
import type { Direction } from '../track';
import type { Survey, SurveyedChannel, SurveyedFinding, SurveyedTrack } from './survey';

/** One habit trips either rule, by how long a pause or a fade happens to be. */
const SAME_HABIT: Partial<Record<RuleId, RuleId>> = {
  'sid-update-missing': 'sid-update-period',
  'sid-update-first-timing': 'sid-update-period',
  'speech-unusable': 'radio-loss',
  'inhibit-missing': 'onset-missing',
};

/** The taps name these parties differently for one fault: the air shows the mobile, where RTP alone cannot. */
const BEYOND_THE_BTS: readonly Blame[] = ['ms', 'radio', 'ms-radio-or-bts', 'radio-or-bts'];

/** These show only at the edges of a pause or within it. */
const NEEDS_PAUSES: readonly RuleId[] = [
  'marker-missing',
  'sid-first-repeated',
  'sid-update-period',
  'onset-missing',
  'sid-first-p2-missing',
  'dl-dtx-unsupported',
];

/** One direction of one channel that could have had a habit's fault. */
export interface Chance {
  readonly channel: SurveyedChannel;
  /** Only where the direction is unknown, as the sender then stands for it. */
  readonly sender: string | null;
  readonly seconds: number;
  readonly speechFrames: number;
  /** None if it does not have the fault. */
  readonly findings: readonly SurveyedFinding[];
}

export function familyOf(rule: RuleId): RuleId {
  return SAME_HABIT[rule] ?? rule;
}

/** Equal for the findings that one culprit may explain, in either direction. */
export function faultKeyOf({ rule, blame }: Pick<SurveyedFinding, 'rule' | 'blame'>): string {
  return `${familyOf(rule)} ${BEYOND_THE_BTS.includes(blame) ? 'air' : blame}`;
}

export function habitKeyOf(finding: SurveyedFinding): string {
  return `${faultKeyOf(finding)} ${finding.direction}`;
}

export function habitsOf({ findings }: Survey): Map<string, SurveyedFinding[]> {
  // A note on the capture itself is no fault of the site.
  const faults = findings.filter(({ blame, severity }) => blame !== 'capture' || severity !== 'info');
  return groupBy(faults, habitKeyOf);
}

/** `examples` show where the habit can be seen. They may be from another capture than `channels` and `findings`. */
export function chancesOf(
  channels: readonly SurveyedChannel[],
  findings: readonly SurveyedFinding[],
  examples: readonly SurveyedFinding[] = findings,
): Chance[] {
  const [{ direction }] = examples;
  const couldShow = testOfChance(examples);
  const findingsOn = groupBy(findings, ({ channel }) => channel);
  return channels.flatMap((channel) => {
    const own = findingsOn.get(channel) ?? [];
    return waysOf(channel, direction).flatMap(({ sender, tracks }) => {
      const found = sender === null ? own : own.filter((finding) => finding.sender === sender);
      return found.length > 0 || couldShow(channel, tracks) ? chanceOf(channel, sender, tracks, found) : [];
    });
  });
}

function waysOf(
  { tracks }: SurveyedChannel,
  direction: Direction,
): { sender: string | null; tracks: SurveyedTrack[] }[] {
  const directed = tracks.filter((track) => track.direction === direction);
  if (directed.length === 0) return [];
  if (direction !== 'unknown') return [{ sender: null, tracks: directed }];
  return [...groupBy(directed, ({ sender }) => sender)].map(([sender, ofSender]) => ({ sender, tracks: ofSender }));
}

function chanceOf(
  channel: SurveyedChannel,
  sender: string | null,
  tracks: readonly SurveyedTrack[],
  findings: readonly SurveyedFinding[],
): Chance {
  const seconds = Math.max(...tracks.map(({ end }) => end)) - Math.min(...tracks.map(({ start }) => start));
  const speechFrames = Math.max(...tracks.map(({ counts }) => (counts.speech ?? 0) + (counts.speech_bad ?? 0)));
  return { channel, sender, seconds, speechFrames, findings };
}

/** A channel without the tap, the codec or the pauses that show a fault says nothing against it. */
function testOfChance(
  examples: readonly SurveyedFinding[],
): (channel: SurveyedChannel, tracks: readonly SurveyedTrack[]) => boolean {
  const family = familyOf(examples[0].rule);
  const taps = new Set(examples.map(({ tap }) => tap));
  const codecs = new Set(examples.flatMap(({ channel }) => channel.tracks.map(({ codec }) => codec)));
  const needsHalfRate = examples.every(({ rule }) => rule === 'inhibit-missing' || rule === 'sid-first-p2-missing');
  return ({ rate }, tracks) => {
    const hasTap = tracks.some(({ tap }) => taps.has(tap)) || (taps.has('cross') && tracks.length > 1);
    if (!hasTap || (needsHalfRate && rate !== 'half')) return false;
    if (family in SEQUENCE_ENTRIES && !tracks.some(({ codec }) => codecs.has(codec))) return false;
    return !NEEDS_PAUSES.includes(family) || tracks.some(hasPauses);
  };
}

function hasPauses({ counts }: SurveyedTrack): boolean {
  return Object.keys(counts).some((kind) => kind.startsWith('sid'));
}
