// What the user sees when a live capture has grown.
import { batch } from '@preact/signals';
import type { CaptureOutline, ChannelOutline } from '../../engine/timeline/outline';
import { capture, lineage } from '../state/capture';
import { notify } from '../state/notices';
import { needsAttention, profileText } from '../state/opening';
import { samePlace } from '../state/same-place';
import {
  amendSelection,
  NO_SELECTION,
  selectedChannel,
  selectedFinding,
  selectFinding,
  selection,
} from '../state/selection';
import { isFollowing, LIVE_SPAN, showPresent } from '../state/view';

/** A call in silence still sends a SID every 160 ms, so one without a frame for this many seconds is not running. */
const RUNNING_SECONDS = 2;

/** The key of the finding that the window has selected by itself, and may therefore replace. */
let offeredFinding: string | null = null;

/** Puts a later outline of the same capture, analysed with `profile`, in place of the one shown. The selection stays. */
export function showGrowth(outline: CaptureOutline, profile: string): void {
  const before = capture.peek();
  const finding = selectedFinding.peek();
  const isSameAnalysis = before !== null && profile === profileText.peek();
  if (!isFollowing.peek()) offeredFinding = null;
  batch(() => {
    capture.value = outline;
    profileText.value = profile;
    if (!isSameAnalysis) lineage.value++;
    if (before) selection.value = samePlace(selection.peek(), before, outline);
    if (isSameAnalysis && finding && finding.key !== offeredFinding && selection.peek().finding === null) {
      notify(`What came later has withdrawn the finding "${finding.title}".`);
    }
    if (!isFollowing.peek()) return;
    showPresent(before ? undefined : LIVE_SPAN);
    selectWhatIsNew(outline);
  });
}

/** With no hand on the window, it shows the call that is running and explains that call's worst finding. */
function selectWhatIsNew(outline: CaptureOutline): void {
  const { focus, range } = selection.peek();
  const isReading = focus === 'packet' || focus === 'stream' || (focus === 'capture' && selectedChannel.peek());
  const channel = isReading || range ? undefined : channelToWatch(outline);
  if (!channel) return;
  if (channel !== selectedChannel.peek()) {
    selection.value = { ...NO_SELECTION, channel: channel.id, track: channel.tracks[0], focus: 'channel' };
    offeredFinding = null;
  }
  const worst = channel.findings.map((id) => outline.findings[id]).find(needsAttention);
  const current = selectedFinding.peek();
  if (!worst || worst.key === offeredFinding || (current && current.key !== offeredFinding)) return;
  offeredFinding = worst.key;
  selectFinding(worst.id, 0, { zoom: false });
  // A selected packet would take the list away from the present.
  amendSelection({ packet: null });
}

/** The selected channel, until it has ended and another one runs. */
function channelToWatch({ channels, summary }: CaptureOutline): ChannelOutline | undefined {
  const selected = selectedChannel.peek();
  const running = channels.filter(({ endTime }) => endTime > summary.duration - RUNNING_SECONDS);
  if (selected && (running.length === 0 || running.includes(selected))) return selected;
  return (running.length > 0 ? running : channels).toSorted((one, other) => other.startTime - one.startTime)[0];
}
