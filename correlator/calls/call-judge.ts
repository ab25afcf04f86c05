import type { Carrier } from '../../dissectors/events';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import type { VoiceCollector } from '../air/voice-collector';
import { ClockOffsets } from '../align/clock-offsets';
import type { AnalysisOptions } from '../options';
import { LinkDelays } from '../rtp/timing/link-delays';
import { Scratch } from '../rtp/scratch';
import type { StreamTable } from '../rtp/stream-table';
import type { Span } from '../signalling/stops';
import { type GroupEvidence, type GroupResult, judgeGroup } from './judge-group';
import type { CallGroup, OpenCalls } from './open-calls';
import { OpenWitnesses, type SharedEvidence } from './shared-evidence';

/** A gap or a SACCH just outside a call still bears on its first and last frames. */
const MARGIN_SECONDS = 2;

interface Recorders {
  readonly options: AnalysisOptions;
  readonly streams: StreamTable;
  readonly voice: VoiceCollector;
  readonly beacons: ReadonlySet<Carrier>;
  readonly shared: SharedEvidence;
  readonly open: OpenCalls;
}

/** Brings a group of recordings together with the evidence of the other calls, and judges it. */
export class CallJudge {
  private readonly finalScratch: Scratch;
  private readonly provisionalScratch = new Scratch(false);

  constructor(
    private readonly recorders: Recorders,
    keepsTracks: boolean,
  ) {
    this.finalScratch = new Scratch(!keepsTracks);
  }

  /** Leaves the recordings and the shared evidence as they are. */
  provisionally(groups: readonly CallGroup[]): GroupResult[] {
    const witnesses = this.witnessesFor(groups);
    return groups.map((group) => {
      const copy = { ...group, radio: group.radio.map((recording) => recording.copy()) };
      return this.judge(copy, witnesses, true).result;
    });
  }

  /** `onJudged` must close each group before the next is judged, in the same memory. */
  finally(groups: readonly CallGroup[], onJudged: (group: CallGroup, result: GroupResult) => void): void {
    if (groups.length === 0) return;
    const witnesses = this.witnessesFor(groups);
    for (const ended of groups) {
      const group = this.withHeldPackets(ended);
      const { result, evidence } = this.judge(group, witnesses, false);
      this.share(evidence);
      onJudged(group, result);
      this.finalScratch.reclaimColumns();
    }
  }

  /** What a stream still holds back may turn out to be another codec, which gets a recording of its own. */
  private withHeldPackets(group: CallGroup): CallGroup {
    const streams = [...group.streams];
    for (const stream of streams) streams.push(...this.recorders.streams.finish(stream));
    return { ...group, streams };
  }

  private witnessesFor(groups: readonly CallGroup[]): OpenWitnesses {
    const { open, shared, options } = this.recorders;
    return new OpenWitnesses(open, spanOf(groups), shared.captureClock, options.tolerances);
  }

  private judge(group: CallGroup, witnesses: OpenWitnesses, isProvisional: boolean): ReturnType<typeof judgeGroup> {
    const { options, streams, voice, beacons, shared } = this.recorders;
    const span = spanOf([group]);
    const hasSpeech = group.radio.length + group.streams.length > 0;
    const shownGaps = hasSpeech ? witnesses.captureGaps(group.radio.length) : [];
    const resources = {
      options,
      voice,
      registry: streams.registry,
      beacons,
      captureClock: shared.captureClock,
      clockOffsets: isProvisional ? new ClockOffsets() : shared.clockOffsets,
      captureGaps: [...shared.captureGaps.between(span.from, span.to), ...shownGaps],
      linkDelays: new LinkDelays((flow, from, to) => [
        ...shared.linkDelays.on(flow),
        ...witnesses.delaysBeside(group.streams, flow, from, to),
      ]),
      scratch: isProvisional ? this.provisionalScratch : this.finalScratch,
    };
    return judgeGroup(
      { ...group, streams: streams.describe(group.streams) },
      streams.registry,
      resources,
      isProvisional,
    );
  }

  private share({ contexts, captureGaps }: GroupEvidence): void {
    const { shared } = this.recorders;
    for (const gap of captureGaps) shared.captureGaps.add(gap);
    for (const { channel, radio, rtp } of contexts) {
      shared.splitCalls.note(channel);
      for (const { recording } of radio.values()) shared.slotLevels.note(recording);
      for (const { recordings, delayProfile } of rtp.values()) {
        if (delayProfile) shared.linkDelays.add(recordings[0].flow, delayProfile);
      }
    }
  }
}

function spanOf(groups: readonly CallGroup[]): Span {
  let [from, to] = [Infinity, -Infinity];
  const include = (first: number, last: number): void => {
    from = Math.min(from, first, last);
    to = Math.max(to, first, last);
  };
  for (const { radio, streams } of groups) {
    for (const { track } of radio) if (track.length > 0) include(track.startTime, track.endTime);
    // Where the clock was set back, a track's times run on past those of its packets.
    for (const { firstTime, lastTime, packets } of streams)
      include(firstTime, Math.max(lastTime, firstTime + packets * PERIOD_SECONDS));
  }
  return from > to ? { from: 0, to: 0 } : { from: from - MARGIN_SECONDS, to: to + MARGIN_SECONDS };
}
