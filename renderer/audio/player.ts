// What is played: the selected track, within the selected time or round the selected finding, or else all of it.
import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { whyNoSound } from '../../dissectors/codec';
import { codecOf } from '../../dissectors/known-codecs';
import { capture, lineage } from '../state/capture';
import { notify, notifyError } from '../state/notices';
import { showsWorkbench } from '../state/page';
import { selectedChannel, selectedFinding, selectedTrack, selection } from '../state/selection';
import { shifted, spanOf, type TimeRange } from '../state/time-range';
import { playhead, showRange, visibleRange } from '../state/view';
import { trackOverlay } from '../state/track-overlay';
import { Playback } from './playback';
import { SoundTiles } from './sound-tiles';
import { waveformOf } from './waveform';

/** Seconds heard before and after a finding. */
const FINDING_MARGIN = 1;
const SHORTEST_RANGE = 0.02;

export const playback = signal<Playback | null>(null);
export const isLooping = signal(false);

export const audibleTrack = computed(
  () => selectedTrack.value ?? capture.value?.tracks[selectedChannel.value?.tracks[0] ?? 0] ?? null,
);

let tiles: SoundTiles | null = null;
let lineageOfTiles = 0;

function selectedStretch(): TimeRange | null {
  const { range, occurrence } = selection.value;
  const finding = selectedFinding.value;
  if (range || !finding) return range;
  return { from: finding.starts[occurrence] - FINDING_MARGIN, to: finding.ends[occurrence] + FINDING_MARGIN };
}

/** Plays from the first of `starts` that lies within the stretch, or from its beginning. */
function play(stretch: TimeRange | null, starts: readonly (number | null)[]): void {
  const track = audibleTrack.value;
  if (!track) return notify('The capture holds no speech track to listen to.');
  const obstacle = whyNoSound(codecOf(track.codec));
  if (obstacle !== null) return notify(obstacle);
  const { from, to } = stretch ?? { from: -Infinity, to: Infinity };
  const range = { from: Math.max(from, track.startTime), to: Math.min(to, track.endTime) };
  if (spanOf(range) < SHORTEST_RANGE) return notify('The selected track has no sound in the selected time.');
  const start = starts.find((time) => time !== null && time >= range.from && time < range.to - SHORTEST_RANGE);

  if (tiles?.track !== track) {
    tiles = new SoundTiles(track);
    lineageOfTiles = lineage.peek();
    trackOverlay.value = waveformOf(tiles);
  }
  const started = new Playback(tiles, { range, start: start ?? range.from, loops: isLooping.value });
  pause();
  playback.value = started;
  follow(started);
  started
    .run()
    .catch(notifyError)
    .finally(() => playback.peek() === started && stop());
}

/** Moves the playhead, and turns the page when it runs out of a view that it was in. */
function follow(running: Playback): void {
  if (playback.peek() !== running) return;
  const [before, now, view] = [playhead.peek() ?? Infinity, running.position, visibleRange.peek()];
  const leavesView = before <= view.to && now > view.to;
  batch(() => {
    playhead.value = now;
    if (leavesView && !running.plan.loops && running.plan.range.to - now > FINDING_MARGIN) {
      showRange(shifted(view, now - view.from));
    }
  });
  requestAnimationFrame(() => follow(running));
}

function pause(): void {
  playback.peek()?.stop();
  playback.value = null;
}

function stop(): void {
  pause();
  playhead.value = null;
}

export function playOrPause(): void {
  if (playback.value) return pause();
  const stretch = selectedStretch();
  play(stretch, stretch ? [playhead.value] : [playhead.value, visibleRange.value.from]);
}

export function listenToSelection(): void {
  play(selectedStretch() ?? visibleRange.value, []);
}

export function toggleLoop(): void {
  isLooping.value = !isLooping.value;
  if (playback.value) play(playback.value.plan.range, [playhead.value]);
  else if (isLooping.value) listenToSelection();
}

// Other pages have no button to stop the sound with.
showsWorkbench.subscribe((isShown) => isShown || pause());

// Choosing another track while one plays carries on there, which is how two taps are compared by ear.
effect(() => {
  const track = audibleTrack.value;
  untracked(() => {
    if (!tiles || tiles.track === track) return;
    const isSameCapture = lineageOfTiles === lineage.value;
    if (isSameCapture && track?.key === tiles.track.key && track.startTime === tiles.track.startTime) {
      tiles.grow(track);
      trackOverlay.value = waveformOf(tiles);
      return;
    }
    const isSameCall = isSameCapture && track?.channel === tiles.track.channel;
    const [wasPlaying, position] = [playback.value !== null, playhead.value];
    stop();
    tiles = null;
    trackOverlay.value = null;
    if (wasPlaying && isSameCall) play(selectedStretch(), [position]);
  });
});
