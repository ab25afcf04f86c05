// A track's row, from the top:   finding lane   ▲ First SID_UPDATE off time
//                                body           ██████▶──◆───────◆──
//                                burst lane     level and errors, at the closest zoom
//                                stretch lane   ╵Talk-spurt ╵End of voice
//                                overlay        the waveform, while listening
import { computed } from '@preact/signals';
import { lowerBound } from '../../correlator/column';
import type { ChannelOutline, TrackOutline } from '../../engine/timeline/outline';
import { capture } from '../state/capture';
import { shownChannels } from '../state/narrowing';
import { trackOverlay } from '../state/track-overlay';
import { detail, plotHeight, RULER_HEIGHT, scrollTop } from './viewport';

export const HEADING_HEIGHT = 23;
export const FINDING_LANE = 16;
export const BURST_LANE = 14;
export const STRETCH_LANE = 16;
export const OVERLAY_HEIGHT = 38;

const SHORTEST_BODY = 18;
const TALLEST_BODY = 36;
const SHORTEST_BURST_BODY = 30;

/** A channel's heading, or one of its tracks. Positions are in CSS pixels. */
export interface Row {
  readonly channel: ChannelOutline;
  readonly track: TrackOutline | null;
  readonly top: number;
  readonly height: number;
  readonly bodyHeight: number;
  readonly hasBursts: boolean;
}

export type TrackRow = Row & { readonly track: TrackOutline };

/** Where there are few rows, they grow to use the room. */
const bodyHeight = computed(() => {
  const channels = shownChannels.value;
  const tracks = channels.flatMap((channel) => channel.tracks);
  const room = plotHeight.value - RULER_HEIGHT - channels.length * HEADING_HEIGHT;
  const even = 2 * Math.floor((room / Math.max(1, tracks.length) - FINDING_LANE - STRETCH_LANE) / 2);
  return Math.max(SHORTEST_BODY, Math.min(TALLEST_BODY, even));
});

const showsBursts = computed(() => detail.value === 'bursts');
const overlaidTrack = computed(() => trackOverlay.value?.track);

/** Every row, with `top` counted from the first. */
export const layout = computed(() => {
  const rows: Row[] = [];
  let top = 0;
  const add = (row: Omit<Row, 'top'>): void => {
    rows.push({ ...row, top });
    top += row.height;
  };
  const tracks = capture.value?.tracks ?? [];
  for (const channel of shownChannels.value) {
    add({ channel, track: null, height: HEADING_HEIGHT, bodyHeight: 0, hasBursts: false });
    for (const track of channel.tracks.map((id) => tracks[id])) {
      const hasBursts = showsBursts.value && track.tap === 'air';
      const body = Math.max(bodyHeight.value, hasBursts ? SHORTEST_BURST_BODY : 0);
      const extras = (hasBursts ? BURST_LANE : 0) + (overlaidTrack.value === track.id ? OVERLAY_HEIGHT : 0);
      add({ channel, track, height: FINDING_LANE + body + STRETCH_LANE + extras, bodyHeight: body, hasBursts });
    }
  }
  return { rows, tops: Float64Array.from(rows, (row) => row.top), height: top };
});

/** The rows in view and one beyond each edge, with `top` counted from the top of the canvas. */
export const visibleRows = computed(() => {
  const { rows, tops } = layout.value;
  const scrolled = Math.round(scrollTop.value);
  const first = Math.max(0, lowerBound(tops, tops.length, scrolled) - 2);
  const end = lowerBound(tops, tops.length, scrolled + plotHeight.value) + 1;
  return rows.slice(first, end).map((row) => ({ ...row, top: row.top - scrolled + RULER_HEIGHT }));
});

export const visibleTrackRows = computed(() => visibleRows.value.filter((row): row is TrackRow => row.track !== null));

export function bodyOf(row: Row): { top: number; height: number } {
  return { top: row.top + FINDING_LANE, height: row.bodyHeight };
}

/** The least scrolling that shows the track, and then as much as fits of its channel and of its call. */
export function scrollToShow(channel: ChannelOutline, track: number | null): number {
  const ofCall = layout.peek().rows.filter((row) => row.channel.call === channel.call);
  const ofChannel = ofCall.filter((row) => row.channel === channel);
  const room = plotHeight.peek() - RULER_HEIGHT;
  let position = scrollTop.peek();
  for (const rows of [ofCall, ofChannel, ofChannel.filter((row) => row.track?.id === track)]) {
    const last = rows.at(-1);
    if (!last) continue;
    // A track needs room above it for its channel's heading, which stays in view.
    const bounds = [rows[0].top - (rows[0].track ? HEADING_HEIGHT : 0), last.top + last.height - room];
    position = Math.max(Math.min(...bounds), Math.min(Math.max(...bounds), position));
  }
  return position;
}
