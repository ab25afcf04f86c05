// A track's sound in tiles of equal length, fetched as the player or the waveform needs them.
import { signal } from '@preact/signals';
import type { Sound } from '../../engine/audio/pcm';
import type { TrackOutline } from '../../engine/timeline/outline';
import { ask } from '../engine/client';

const TILE_SECONDS = 10;
/** A little more than the widest waveform. */
const MOST_TILES = 40;

export class SoundTiles {
  /** Rises whenever a tile arrives. */
  readonly revision = signal(0);
  private readonly requests = new Map<number, Promise<Sound>>();
  private readonly arrived = new Map<number, Sound>();

  constructor(public track: TrackOutline) {}

  /** Goes on with the same track of a live capture that has grown. Its last tile is fetched again when it is needed. */
  grow(track: TrackOutline): void {
    const last = this.indexAt(this.track.endTime);
    for (const index of this.requests.keys()) if (index >= last) this.requests.delete(index);
    this.track = track;
  }

  indexAt(time: number): number {
    // A time on a border belongs to the later tile, however it was rounded.
    return Math.floor((time - this.track.startTime) / TILE_SECONDS + 1e-9);
  }

  startOf(index: number): number {
    return this.track.startTime + index * TILE_SECONDS;
  }

  /** Undefined until it has been loaded. */
  peek(index: number): Sound | undefined {
    return this.arrived.get(index);
  }

  load(index: number): Promise<Sound> {
    const request = this.requests.get(index) ?? this.fetch(index);
    // A map keeps the order of insertion, so the first key is the one used longest ago.
    this.requests.delete(index);
    this.requests.set(index, request);
    if (this.requests.size > MOST_TILES) {
      const [oldest] = this.requests.keys();
      this.requests.delete(oldest);
      this.arrived.delete(oldest);
    }
    return request;
  }

  private async fetch(index: number): Promise<Sound> {
    const sound = await ask('sound', { track: this.track.id, from: this.startOf(index), to: this.startOf(index + 1) });
    if (this.requests.has(index)) this.arrived.set(index, sound);
    this.revision.value = this.revision.peek() + 1;
    return sound;
  }
}
