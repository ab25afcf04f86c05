import { BURSTS_PER_ENTRY } from '../../correlator/air/air-detail';
import type { Alignment, Analysis, Stretch } from '../../correlator/model';
import { stretchesOf } from '../../correlator/scenarios';
import { EntryFlag, type Track } from '../../correlator/track';
import { FrameKind, NO_MODE } from '../../dissectors/frame';
import { TrackContext, type Expectation } from './track-context';

/** Joins each cell's frame to itself at a neighbouring tap. */
export interface Link {
  readonly track: number;
  /** The other track comes later on the frame's way. */
  readonly downstream: boolean;
  readonly estimated: boolean;
  /** When the frame's period starts on the other track; NaN if the frame is not there. */
  readonly times: Float64Array;
  /** Seconds from its capture upstream to its capture downstream. */
  readonly delays: Float32Array;
}

/** `BURSTS_PER_ENTRY` values for each cell, as in `AirDetail`. */
export interface Bursts {
  readonly packets: Uint32Array;
  readonly levels: Int8Array;
  readonly errors: Uint8Array;
}

/** One cell for every period from `firstPeriod`, also for those without an entry in the track. */
export interface Cells {
  readonly firstPeriod: number;
  /** When each period starts; one more than there are cells. */
  readonly times: Float64Array;
  readonly kinds: Uint8Array;
  readonly modes: Uint8Array;
  /** `EntryFlag`s. An unknown cell has `AfterLoss` if its packet was lost. */
  readonly flags: Uint16Array;
  /** 0 where there is none. */
  readonly packets: Uint32Array;
  readonly bursts: Bursts | null;
  readonly links: readonly Link[];
  readonly stretches: readonly Stretch[];
  readonly expected: readonly Expectation[];
}

interface Span {
  readonly firstPeriod: number;
  readonly count: number;
}

export function cellsOf(analysis: Analysis, track: Track, from: number, to: number): Cells {
  const firstPeriod = Math.max(track.periods[0], Math.floor(track.clock.periodAt(from)));
  const endPeriod = Math.min(track.periods[track.length - 1] + 1, Math.ceil(track.clock.periodAt(to)));
  const span = { firstPeriod, count: Math.max(0, endPeriod - firstPeriod) };
  const context = TrackContext.of(analysis, track.id);
  const { channel } = context;
  return {
    firstPeriod,
    times: Float64Array.from({ length: span.count + 1 }, (_, cell) => track.clock.timeOf(firstPeriod + cell)),
    ...framesOf(track, span),
    bursts: burstsOf(track, span),
    links: channel.alignments
      .filter(({ upstream, downstream }) => upstream === track || downstream === track)
      .map((alignment) => linkOf(track, alignment, span)),
    stretches: span.count > 0 ? stretchesOf(track, channel, firstPeriod, endPeriod - 1) : [],
    expected: context.expectedIn(firstPeriod, endPeriod),
  };
}

function forEachEntry(track: Track, { firstPeriod, count }: Span, visit: (index: number, cell: number) => void): void {
  const end = track.indexFrom(firstPeriod + count);
  for (let index = track.indexFrom(firstPeriod); index < end; index++) visit(index, track.periods[index] - firstPeriod);
}

function framesOf(track: Track, { firstPeriod, count }: Span): Pick<Cells, 'kinds' | 'modes' | 'flags' | 'packets'> {
  const kinds = new Uint8Array(count);
  const modes = new Uint8Array(count).fill(NO_MODE);
  const flags = new Uint16Array(count);
  const packets = new Uint32Array(count);
  let index = track.indexFrom(firstPeriod);
  for (let cell = 0; cell < count; cell++) {
    if (track.periods[index] === firstPeriod + cell) {
      kinds[cell] = track.kinds[index];
      modes[cell] = track.modes[index];
      flags[cell] = track.flags[index] & ~EntryFlag.AfterLoss;
      packets[cell] = track.packets[index++];
    } else if (track.has(index, EntryFlag.AfterUnknown)) {
      kinds[cell] = FrameKind.Unknown;
      flags[cell] = track.flags[index] & EntryFlag.AfterLoss;
    }
  }
  return { kinds, modes, flags, packets };
}

function burstsOf(track: Track, span: Span): Bursts | null {
  const { detail } = track;
  if (track.tap !== 'air' || !detail) return null;
  const size = span.count * BURSTS_PER_ENTRY;
  const bursts = { packets: new Uint32Array(size), levels: new Int8Array(size), errors: new Uint8Array(size) };
  forEachEntry(track, span, (index, cell) => {
    for (let burst = 0; burst < BURSTS_PER_ENTRY; burst++) {
      const source = index * BURSTS_PER_ENTRY + burst;
      const target = cell * BURSTS_PER_ENTRY + burst;
      bursts.packets[target] = detail.burstPackets[source];
      bursts.levels[target] = detail.burstLevels[source];
      bursts.errors[target] = detail.burstErrors[source];
    }
  });
  return bursts;
}

function linkOf(track: Track, alignment: Alignment, span: Span): Link {
  const downstream = alignment.upstream === track;
  const other = downstream ? alignment.downstream : alignment.upstream;
  const partners = downstream ? alignment.targets : alignment.sources;
  const times = new Float64Array(span.count).fill(NaN);
  const delays = new Float32Array(span.count);
  forEachEntry(track, span, (index, cell) => {
    const partner = partners[index];
    if (partner < 0) return;
    times[cell] = other.timeOf(partner);
    const lead = times[cell] + other.lateness[partner] - track.timeOf(index) - track.lateness[index];
    delays[cell] = downstream ? lead : -lead;
  });
  return { track: other.id, downstream, estimated: alignment.estimated, times, delays };
}
