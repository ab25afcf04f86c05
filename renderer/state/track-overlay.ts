import { signal } from '@preact/signals';

/** A strip of the timeline's canvas in CSS pixels, and the seconds at its left and right edges. */
export interface OverlayArea {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  readonly from: number;
  readonly to: number;
}

export interface TrackOverlay {
  readonly track: number;
  /** Runs again when a signal that it read changes. */
  draw(context: CanvasRenderingContext2D, area: OverlayArea): void;
}

/** Something to draw in a strip of its own below one track, such as its waveform. */
export const trackOverlay = signal<TrackOverlay | null>(null);
