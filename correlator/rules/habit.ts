import { FrameKind, LEAD_IN_LABELS } from '../../dissectors/frame';
import { isEmpty, isSid } from '../kinds';
import type { Channel } from '../model';
import { EntryFlag, type Track } from '../track';
import { plural } from '../phrases';
import type { RuleId } from '../catalog/rules';
import type { Hit } from '../catalog/hit';

type Unit = 'talk-spurts' | 'pauses' | 'updates';

const UNITS_BY_RULE: Partial<Record<RuleId, Unit>> = {
  'marker-missing': 'talk-spurts',
  'onset-missing': 'talk-spurts',
  'sid-first-missing': 'pauses',
  'sid-first-p2-missing': 'pauses',
  'sid-update-first-timing': 'pauses',
  'dl-dtx-unsupported': 'pauses',
  'sid-update-period': 'updates',
};

/** What `Hit.count` counts. */
const COUNTED: Partial<Record<RuleId, string>> = {
  'rtp-loss': 'packet',
  'rtp-late': 'packet',
  'capture-gap': 'packet',
  'sid-update-missing': 'update',
  'speech-gap': 'period',
  'silence-not-suppressed': 'period',
};

/** The message tells the size of one occurrence, so the others need a sum. */
function totalText(hits: readonly Hit[]): string {
  const total = hits.reduce((sum, hit) => sum + (hit.count ?? 0), 0);
  return hits.some((hit) => (hit.count ?? 0) > 1) ? `, ${plural(total, COUNTED[hits[0].rule] ?? 'frame')} in all` : '';
}

function unitOf({ rule, variant, corrections }: Hit): Unit | undefined {
  if (variant === 'sti') return corrections?.[0].kind === FrameKind.SidFirst ? 'pauses' : 'updates';
  if (variant === 'first') return 'talk-spurts';
  return variant === 'frozen' ? 'pauses' : UNITS_BY_RULE[rule];
}

function count(track: Track, unit: Unit): number {
  const totals = { 'talk-spurts': 0, pauses: 0, updates: 0 };
  let previous = FrameKind.Unknown;
  for (let index = 0; index < track.length; index++) {
    const kind: FrameKind = track.kinds[index];
    if (isEmpty(kind) || kind === FrameKind.Continuation || kind === FrameKind.SidFirstP2) continue;
    const resumes = isSid(previous) || (index > 0 && LEAD_IN_LABELS[track.leadInOf(index)] !== null);
    if (kind === FrameKind.Speech && resumes) totals['talk-spurts']++;
    if (isSid(kind) && kind !== FrameKind.SidInvalid && !track.has(index, EntryFlag.Inhibited))
      totals[isSid(previous) ? 'updates' : 'pauses']++;
    previous = kind;
  }
  return totals[unit];
}

/** How often a fault happened, and how often it could have: " (13 of 13 talk-spurts)". Empty for a single one. */
export function frequencyText(channel: Channel, hits: readonly Hit[]): string {
  if (hits.length === 1) return '';
  const [{ track, isCross }] = hits;
  const unit = unitOf(hits[0]);
  const isOwnCount = track.tap === 'air' && !isCross && hits[0].rule !== 'dl-dtx-unsupported';
  const source = channel.tracks.find(
    ({ direction, isSketch }) => !isSketch && direction === track.direction && direction !== 'unknown',
  );
  const chances = unit ? count(isOwnCount ? track : (source ?? track), unit) : 0;
  const frequency = chances >= hits.length ? `${hits.length} of ${chances} ${unit}` : `${hits.length} times`;
  return ` (${frequency}${totalText(hits)})`;
}
