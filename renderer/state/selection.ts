import { batch, computed, signal } from '@preact/signals';
import type { FramePlace } from '../../engine/timeline/places';
import { ask } from '../engine/client';
import { capture, channelsById } from './capture';
import { notifyError } from './notices';
import { around, padded, spanOf, type TimeRange } from './time-range';
import { revealRange, showRange, visibleRange } from './view';

/** The one selection that every view shares. */
export interface Selection {
  readonly channel: string | null;
  readonly track: number | null;
  /** It outlasts a choice of packet on its channel, so that its ladder stays while its evidence is read. */
  readonly finding: number | null;
  readonly occurrence: number;
  readonly packet: number | null;
  /** The period of `track` in which the packet's frame starts. */
  readonly period: number | null;
  /** When that period starts, or else when the packet was captured. */
  readonly time: number | null;
  readonly range: TimeRange | null;
  /** Index in the outline's streams. */
  readonly stream: number | null;
  /** What the detail pane shows. */
  readonly focus: 'capture' | 'call' | 'channel' | 'finding' | 'packet' | 'stream';
}

export const NO_SELECTION: Selection = {
  channel: null,
  track: null,
  finding: null,
  occurrence: 0,
  packet: null,
  period: null,
  time: null,
  range: null,
  stream: null,
  focus: 'capture',
};

/** Seconds shown round a finding: enough for a few SID_UPDATEs on either side. */
const FINDING_SPAN = 1.1;
const FINDING_MARGIN = 0.25;
const CHANNEL_MARGIN = 0.01;

export const selection = signal(NO_SELECTION);

export const selectedChannel = computed(() => channelsById.value.get(selection.value.channel ?? '') ?? null);
export const selectedTrack = computed(() => capture.value?.tracks[selection.value.track ?? -1] ?? null);
export const selectedFinding = computed(() => capture.value?.findings[selection.value.finding ?? -1] ?? null);

export function amendSelection(change: Partial<Selection>): void {
  selection.value = { ...selection.peek(), ...change };
}

/** Selects a channel and shows all of it. */
export function selectChannel(id: string): void {
  const channel = channelsById.peek().get(id);
  if (!channel) return;
  batch(() => {
    selection.value = { ...NO_SELECTION, channel: id, track: channel.tracks[0], focus: 'channel' };
    showRange(padded({ from: channel.startTime, to: channel.endTime }, CHANNEL_MARGIN));
  });
}

export function selectTrack(id: number): void {
  const channel = capture.peek()?.tracks[id].channel ?? null;
  const { range, focus, track } = selection.peek();
  if (id !== track || focus !== 'channel')
    selection.value = { ...NO_SELECTION, channel, track: id, range, focus: 'channel' };
}

/** Selects one occurrence of a finding and zooms to it, unless told to leave the view alone. */
export function selectFinding(id: number, occurrence = 0, { zoom = true } = {}): void {
  const finding = capture.peek()?.findings[id];
  if (!finding) return;
  const { channel, track, packets, periods, starts, ends } = finding;
  const place = { channel, track, packet: packets[occurrence], period: periods[occurrence], time: starts[occurrence] };
  const extent = padded({ from: starts[occurrence], to: ends[occurrence] }, FINDING_MARGIN);
  batch(() => {
    selection.value = { ...NO_SELECTION, ...place, finding: id, occurrence, focus: 'finding' };
    if (!zoom) return;
    const span = Math.max(spanOf(extent), Math.min(FINDING_SPAN, spanOf(visibleRange.peek())));
    showRange(around((extent.from + extent.to) / 2, span));
  });
}

/** Selects a period of a track, and its packet if it has one. */
export function selectFrame(frame: FramePlace): void {
  const channel = capture.peek()?.tracks[frame.track].channel ?? null;
  const kept = channel === selection.peek().channel ? selection.peek() : NO_SELECTION;
  selection.value = { ...kept, ...frame, channel, focus: frame.packet === null ? 'channel' : 'packet' };
}

/** Selects a packet at once, and its frame on the timeline as soon as the engine has found it. */
export function selectPacket(packet: number): void {
  const { track } = selection.peek();
  amendSelection({ packet, period: null, focus: 'packet' });
  const about = capture.peek();
  ask('placeOfPacket', { packet, track }).then((place) => {
    const now = selection.peek();
    if (capture.peek() !== about || now.packet !== packet || now.focus !== 'packet') return;
    batch(() => {
      if ('track' in place) selectFrame(place);
      else amendSelection(place);
      revealRange({ from: place.time, to: place.time });
    });
  }, notifyError);
}

export function selectRange(range: TimeRange | null): void {
  amendSelection(range === null ? { range } : { range, finding: null, occurrence: 0, focus: 'channel' });
}

export function selectStream(index: number): void {
  const stream = capture.peek()?.streams[index];
  if (!stream) return;
  const track = capture.peek()?.tracks[stream.track ?? -1];
  batch(() => {
    if (track) selectChannel(track.channel);
    const place = { channel: track?.channel ?? null, track: stream.track, packet: stream.firstPacket };
    selection.value = { ...NO_SELECTION, ...place, stream: index, focus: 'stream' };
  });
}
