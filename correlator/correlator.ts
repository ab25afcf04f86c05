import type {
  Assignment,
  Burst,
  ControlBlock,
  EventSink,
  Flow,
  MgcpTransaction,
  OsmuxBatch,
  RslMessage,
  RtpPacket,
  SipMessage,
  VoiceFrame,
} from '../dissectors/events';
import { BurstRouter } from './air/burst-router';
import type { RecordingStore } from './air/slot';
import { VoiceCollector } from './air/voice-collector';
import { ClockOffsets } from './align/clock-offsets';
import { CaptureClock } from './capture-clock';
import { bindByPayload } from './channels/bind-by-payload';
import { buildChannel } from './channels/build-channel';
import { CaptureGaps } from './channels/capture-gaps';
import { groupRecordings } from './channels/group';
import { LinkDelays } from './channels/link-delays';
import { nameChannels } from './channels/naming';
import { warningsOn } from './channels/notes';
import { unjudgedSpeech } from './channels/unjudged';
import { captureVerdict, channelVerdict } from './channels/verdict';
import { joinLegs } from './legs/join-legs';
import { findRelays } from './legs/relays';
import type { Analysis } from './model';
import type { AnalysisOptions } from './options';
import { describeOtherStream } from './rtp/rtp-track';
import { Scratch } from './rtp/scratch';
import { MAX_STREAMS, StreamTable } from './rtp/stream-table';
import { judge } from './rules/judge';
import { CallRegistry } from './signalling/call-registry';
import { CarrierMatcher } from './signalling/carrier-match';
import { plural } from './words';

/** Collects what the dissectors find while a capture streams past, then makes channels, tracks and findings of it. */
export class Correlator implements EventSink {
  private readonly streams: StreamTable;
  private readonly registry: CallRegistry;
  private readonly router: BurstRouter;
  private readonly voiceCollector: VoiceCollector;
  private readonly store: RecordingStore;
  private readonly captureClock = new CaptureClock();
  private readonly clockOffsets = new ClockOffsets();
  private readonly captureGaps = new CaptureGaps();

  /** With `keepDetail`, tracks keep their bursts, bits and delays for the window and the exports. */
  constructor(
    private readonly options: AnalysisOptions,
    keepDetail: boolean,
  ) {
    this.registry = new CallRegistry((endpoint, circuit) => this.streams.retire(endpoint, circuit));
    this.streams = new StreamTable(options.streams, this.registry);
    this.store = { keepDetail, recordings: [] };
    const matcher = new CarrierMatcher(this.registry);
    this.router = new BurstRouter(this.registry, matcher, options.lchans, this.store);
    this.voiceCollector = new VoiceCollector(this.registry, matcher, this.store);
  }

  rtp(packet: RtpPacket): void {
    this.captureClock.observe(packet.time);
    this.streams.rtp(packet);
  }

  rtcp(flow: Flow): void {
    this.streams.rtcp(flow);
  }

  osmux(batch: OsmuxBatch): void {
    this.streams.osmux(batch);
  }

  burst(burst: Burst): void {
    this.captureClock.observe(burst.time);
    this.clockOffsets.burst(burst);
    this.router.burst(burst);
  }

  voice(frame: VoiceFrame): void {
    this.captureClock.observe(frame.time);
    this.voiceCollector.voice(frame);
  }

  control(block: ControlBlock): void {
    this.voiceCollector.control(block);
  }

  assignment(assignment: Assignment): void {
    this.registry.assignment(assignment);
  }

  rsl(message: RslMessage): void {
    this.clockOffsets.rsl(message);
    this.registry.rsl(message);
  }

  sip(message: SipMessage): void {
    this.streams.sessions.dialogs.sip(message);
  }

  mgcp(transaction: MgcpTransaction): void {
    this.streams.sessions.gateways.mgcp(transaction);
  }

  captureGap(fromTime: number, toTime: number, evidence: string, packets?: number): void {
    this.captureGaps.add({ fromTime, toTime, evidence, packets });
  }

  finish(): Analysis {
    const { options, captureClock, clockOffsets, captureGaps, router } = this;
    router.finish();
    const recordings = this.streams.finish();
    const amr = recordings.filter(({ format }) => format.packing !== null);
    const others = recordings.filter(({ format }) => format.packing === null);

    const scratch = new Scratch(this.streams.pool);
    const drafts = bindByPayload(groupRecordings(this.store.recordings, amr, this.registry), scratch.rows);
    const surroundings = {
      options,
      captureClock,
      clockOffsets,
      captureGaps: captureGaps.all,
      beacons: router.beacons,
      voice: this.voiceCollector,
      scratch,
      linkDelays: new LinkDelays(),
    };
    const built = drafts.map((draft) => buildChannel(draft, surroundings));
    const contexts = nameChannels(built.filter((context) => context !== null));

    captureGaps.share(contexts);

    const relays = findRelays(contexts.flatMap(({ rtp }) => [...rtp.values()].filter(({ track }) => track.length > 0)));
    const channels = joinLegs(contexts, relays);
    const tracks = channels.flatMap((channel) => channel.tracks);
    tracks.forEach((track, id) => (track.id = id));

    const { findings, byChannel, hiddenByChannel } = judge(contexts, relays, options.rules);
    for (const channel of channels) {
      channel.verdict = channelVerdict(channel, byChannel.get(channel) ?? [], hiddenByChannel.get(channel) ?? []);
    }
    const unjudged = {
      ...unjudgedSpeech(others, recordings, this.store.recordings, this.registry),
      hiddenRules: [...new Set([...hiddenByChannel.values()].flat())],
    };

    const streams = [
      ...channels.flatMap((channel) => channel.streams),
      ...others.map((other) => describeOtherStream(other, scratch)),
    ];
    return {
      channels,
      tracks,
      streams: streams.sort((first, second) => first.firstPacket - second.firstPacket),
      findings,
      verdict: captureVerdict(channels, findings, unjudged),
      warnings: [...warningsOn(recordings), ...this.limitWarnings()],
      keyPackets: this.registry.keyPackets,
      clockOffsets: clockOffsets.result(findings.some(({ rule }) => rule === 'lchan-undecodable')),
    };
  }

  private limitWarnings(): string[] {
    const { ignoredPackets } = this.streams;
    if (ignoredPackets === 0) return [];
    return [
      `The capture has more than ${MAX_STREAMS} RTP streams; the later ones (${plural(ignoredPackets, 'packet')}) ` +
        'are not analysed. Split it with editcap.',
    ];
  }
}
