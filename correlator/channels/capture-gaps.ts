// A capture drops packets of every kind at once, so a gap that one track proves holds for all.
import { FrameKind } from '../../dissectors/frame';
import { lowerBound } from '../column';
import { isDecoded } from '../kinds';
import type { Hit } from '../catalog/hit';
import { checkUnknownPeriods } from '../air/unknown-periods';
import { EntryFlag, type Track } from '../track';
import type { CaptureGap, ChannelContext } from './context';
import type { RadioPart } from '../air/presence';

/** A longer gap says too little about when the packets were dropped. */
const LONGEST_PLACED_GAP_SECONDS = 2;
/** Bounds the time that a badly thinned capture takes. */
const MOST_GAPS = 10_000;

type Unobserved = Pick<Hit, 'track' | 'period' | 'lastPeriod'>;

/** The gaps of one capture, which its calls share. */
export class CaptureGaps {
  private gaps: CaptureGap[] = [];

  add(gap: CaptureGap): void {
    if (this.gaps.length < MOST_GAPS) this.gaps.push(gap);
  }

  between(from: number, to: number): CaptureGap[] {
    return this.gaps.filter(({ fromTime, toTime }) => fromTime <= to && toTime >= from);
  }

  forgetBefore(time: number): void {
    this.gaps = this.between(time, Infinity);
  }
}

/** The gaps that the tracks of some channels show. */
export function gapsShownBy(contexts: readonly ChannelContext[]): CaptureGap[] {
  return contexts
    .flatMap((context) => [...missingBursts([...context.radio.values()]), ...holesWithoutSource(context)])
    .slice(0, MOST_GAPS);
}

/** Marks the gaps on a radio track as not observed. */
export function markGaps(track: Track, gaps: readonly CaptureGap[]): void {
  for (const gap of gaps.filter(isShort)) markUnobserved(track, gap);
}

function isShort({ fromTime, toTime }: CaptureGap): boolean {
  return toTime - fromTime <= LONGEST_PLACED_GAP_SECONDS;
}

/** A transmitter sends whole periods, so bursts missing from one were dropped even if its frame still decodes. */
function thinnedPeriods({ recording: { track, isTransmitter, everySlotReported } }: RadioPart): Unobserved[] {
  const isWhole = everySlotReported || isTransmitter;
  const thinned: Unobserved[] = [];
  for (let index = 1; isWhole && index < track.length - 1; index++) {
    if (track.has(index, EntryFlag.Incomplete) && isDecoded(track.kinds[index]))
      thinned.push({ track, period: track.periods[index] });
  }
  return thinned;
}

export function missingBursts(radio: readonly RadioPart[]): CaptureGap[] {
  const parts = radio.filter(({ presence }) => !presence.isHoppingLost);
  const unknown = parts
    .flatMap(({ recording }) => checkUnknownPeriods(recording.track))
    .filter(({ rule }) => rule === 'capture-gap');
  const gaps = [...unknown, ...parts.flatMap(thinnedPeriods)].map(
    ({ track: { clock }, period, lastPeriod = period }) => ({
      fromTime: clock.timeOf(period),
      toTime: clock.timeOf(lastPeriod + 1),
      evidence: 'bursts are missing at the same moment',
    }),
  );
  return gaps.filter(isShort);
}

/** The BTS sent packets, so it had their frames. If the voice frames are missing too, the capture dropped both. */
function holesWithoutSource({ pairings, rtp }: ChannelContext): CaptureGap[] {
  return pairings.flatMap(({ upstream: phy, downstream: track }) => {
    const losses =
      phy.tap === 'phy' && !phy.log ? (rtp.get(track)?.hits ?? []).filter(({ rule }) => rule === 'rtp-loss') : [];
    return losses.flatMap(({ lastPeriod = 0, count = 0 }) => {
      const after = track.indexFrom(lastPeriod + 1);
      const [from, to] = [after - 1, after].map((index) => lowerBound(phy.packets, phy.length, track.packets[index]));
      if (after === 0 || to - from > count) return [];
      const [fromTime, toTime] = [after - 1, after].map((index) => track.timeOf(index) + track.lateness[index]);
      return [{ fromTime, toTime, evidence: 'voice frames are missing at the same moment' }];
    });
  });
}

/** What is on record stays. Periods without a record, which would pass for idle, become unknown. */
function markUnobserved(track: Track, { fromTime, toTime }: CaptureGap): void {
  const last = track.clock.periodAt(toTime);
  for (let index = Math.max(1, track.indexFrom(track.clock.periodAt(fromTime))); index < track.length; index++) {
    if (track.periods[index - 1] >= last) break;
    if (track.periods[index] - track.periods[index - 1] > 1) {
      track.flags[index] = (track.flags[index] | EntryFlag.AfterUnknown) & ~EntryFlag.AfterLoss;
    }
    const isUnrecorded = track.kinds[index] === FrameKind.Idle && track.has(index, EntryFlag.Incomplete);
    if (!isUnrecorded) continue;
    track.kinds[index] = FrameKind.Unknown;
    track.forgetCensus();
  }
}
