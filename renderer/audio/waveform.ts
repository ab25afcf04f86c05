import { notifyError } from '../state/notices';
import type { OverlayArea, TrackOverlay } from '../state/track-overlay';
import type { SoundTiles } from './sound-tiles';

/** Decoding more than this for a glance would keep the engine from other questions. */
const WIDEST_SECONDS = 300;
/** Samples looked at for one column of pixels. */
const MOST_SAMPLES = 160;

export function waveformOf(tiles: SoundTiles): TrackOverlay {
  return {
    track: tiles.track.id,
    draw(context, area) {
      void tiles.revision.value;
      const style = getComputedStyle(document.documentElement);
      const [from, to] = [Math.max(area.from, tiles.track.startTime), Math.min(area.to, tiles.track.endTime)];
      context.save();
      if (to - from > WIDEST_SECONDS) {
        Object.assign(context, {
          fillStyle: style.getPropertyValue('--text-faint'),
          textAlign: 'center',
          textBaseline: 'middle',
        });
        context.fillText('Zoom in to see the waveform', area.left + area.width / 2, area.top + area.height / 2);
      } else if (from < to) {
        for (let index = tiles.indexAt(from); index <= tiles.indexAt(to); index++) tiles.load(index).catch(notifyError);
        context.fillStyle = style.getPropertyValue('--accent');
        drawColumns(context, area, tiles);
      }
      context.restore();
    },
  };
}

/** Heights go by the square root of the level, so that comfort noise shows beside speech. */
function drawColumns(context: CanvasRenderingContext2D, area: OverlayArea, tiles: SoundTiles): void {
  const columnWidth = 1 / devicePixelRatio;
  const secondsPerPixel = (area.to - area.from) / area.width;
  const middle = area.top + area.height / 2;
  const heightOf = (sample: number): number => (Math.sign(sample) * Math.sqrt(Math.abs(sample)) * area.height) / 2;

  context.beginPath();
  for (let x = 0; x < area.width; x += columnWidth) {
    const time = area.from + x * secondsPerPixel;
    const index = tiles.indexAt(time);
    const sound = tiles.peek(index);
    if (!sound || time > tiles.track.endTime) continue;

    const { samples, sampleRate } = sound;
    const first = Math.max(0, Math.floor((time - tiles.startOf(index)) * sampleRate));
    const count = Math.ceil(columnWidth * secondsPerPixel * sampleRate) + 1;
    const stride = Math.ceil(count / MOST_SAMPLES);
    let [low, high] = [1, -1];
    for (let sample = first; sample < Math.min(first + count, samples.length); sample += stride) {
      low = Math.min(low, samples[sample]);
      high = Math.max(high, samples[sample]);
    }
    if (low > high) continue;
    context.rect(
      area.left + x,
      middle - heightOf(high),
      columnWidth,
      Math.max(columnWidth, heightOf(high) - heightOf(low)),
    );
  }
  context.fill();
}
