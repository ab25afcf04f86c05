// Each analysis numbers channels, tracks and findings afresh. Their keys tell which are the same.
import { lowerBound } from '../../correlator/column';
import type { CaptureOutline, FindingOutline } from '../../engine/timeline/outline';
import type { Selection } from './selection';

function sameAs<Item extends { key: string }>(item: Item | undefined, among: readonly Item[]): Item | undefined {
  return item && among.find(({ key }) => key === item.key);
}

/** Earlier occurrences can be added or withdrawn, so one is known by its time. */
function occurrenceAt(time: number, { starts, count }: FindingOutline): number {
  const next = Math.min(count - 1, lowerBound(starts, count, time));
  return next > 0 && time - starts[next - 1] < starts[next] - time ? next - 1 : next;
}

/** What was selected in `before`, by the numbers of `after`. What is no longer there is let go. */
export function samePlace(selected: Selection, before: CaptureOutline, after: CaptureOutline): Selection {
  const oldFinding = before.findings[selected.finding ?? -1];
  const oldChannel = before.channels.find(({ id }) => id === selected.channel);
  const finding = sameAs(oldFinding, after.findings);
  const track = sameAs(before.tracks[selected.track ?? -1], after.tracks);
  const firstPacket = before.streams[selected.stream ?? -1]?.firstPacket;
  const stream = after.streams.findIndex((each) => each.firstPacket === firstPacket);
  return {
    ...selected,
    channel: track?.channel ?? sameAs(oldChannel, after.channels)?.id ?? finding?.channel ?? null,
    track: track?.id ?? finding?.track ?? null,
    period: track ? selected.period : null,
    finding: finding?.id ?? null,
    occurrence: finding ? occurrenceAt(oldFinding.starts[selected.occurrence], finding) : 0,
    stream: stream < 0 ? null : stream,
    focus: selected.focus === 'finding' && !finding ? 'channel' : selected.focus,
  };
}
