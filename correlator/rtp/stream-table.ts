import type { Endpoint, Flow, OsmuxBatch, RtpPacket } from '../../dissectors/events';
import type { StreamOverride } from '../options';
import type { CallRegistry } from '../signalling/call-registry';
import { Sessions } from './sessions';
import { endpointText } from '../phrases';
import { BlockPool } from './block-pool';
import { withoutCopies } from './copies';
import { findNeighbours } from './neighbours';
import { OsmuxRecording } from './osmux-recording';
import { OsmuxTrunk } from './osmux-trunk';
import { PacketCopier } from './packet-copier';
import { type RecordingHost, RtpRecording } from './rtp-recording';
import type { StreamRecording } from './stream-recording';

/** Bounds the memory under a flood of packets that only look like RTP. */
export const MAX_STREAMS = 100_000;
/** Traffic that only looks like RTP has another SSRC in every packet. */
const MAX_CANDIDATES_PER_FLOW = 8;

const NO_OVERRIDE: StreamOverride = {};

function selects(selector: string | undefined, endpoint: Endpoint): boolean {
  return selector === undefined || selector === endpoint.address || selector === endpointText(endpoint);
}

interface FlowStreams {
  readonly flow: Flow;
  /** Its two endpoints, as text. */
  readonly ends: readonly string[];
  latest: RtpRecording | null;
  /** As a signed number, which is compared without a detour through the heap. */
  latestSsrc: number;
  readonly bySsrc: Map<number, RtpRecording>;
  readonly trunk: OsmuxTrunk;
  /** Not yet confirmed when last looked at, oldest first. */
  candidates: RtpRecording[];
}

export interface StreamListener {
  addStream(recording: StreamRecording): void;
  /** It was no stream after all. */
  dropStream(recording: StreamRecording): void;
}

/** Sorts RTP packets and Osmux batches into streams. */
export class StreamTable implements RecordingHost {
  /** Packets of streams beyond `MAX_STREAMS`. */
  ignoredPackets = 0;
  /** Null where a flow's streams have all been closed. */
  private readonly flows: (FlowStreams | null)[] = [];
  private readonly flowsByEndpoint = new Map<string, Set<FlowStreams>>();
  private readonly recordings = new Set<StreamRecording>();
  private readonly rtcpSenders = new Map<string, number>();
  readonly pool = new BlockPool();
  readonly copier = new PacketCopier();
  readonly sessions: Sessions;

  constructor(
    private readonly overrides: readonly StreamOverride[],
    readonly registry: CallRegistry,
    private readonly listener: StreamListener,
  ) {
    this.sessions = new Sessions(registry, (endpoint, circuit) => this.retire(endpoint, circuit));
  }

  rtp(packet: RtpPacket): void {
    const streams = this.flows[packet.flow.id] ?? this.addFlow(packet.flow);
    if (streams.latest === null || streams.latestSsrc !== (packet.ssrc | 0)) {
      streams.latestSsrc = packet.ssrc | 0;
      streams.latest = streams.bySsrc.get(packet.ssrc) ?? this.addStream(streams, packet);
    }
    streams.latest?.add(packet);
  }

  rtcp({ source }: Flow, packet: number): void {
    this.rtcpSenders.set(endpointText(source), packet);
  }

  osmux(batch: OsmuxBatch): void {
    (this.flows[batch.flow.id] ?? this.addFlow(batch.flow)).trunk.add(batch);
  }

  /** The endpoint, or one Osmux circuit of it, now serves another call: what comes next is a new stream. */
  retire(endpoint: Endpoint, circuit: number | undefined): void {
    for (const streams of this.flowsByEndpoint.get(endpointText(endpoint)) ?? []) {
      if (circuit === undefined) {
        streams.latest = null;
        streams.bySsrc.clear();
        continue;
      }
      // A circuit id is its receiver's. The same id in the other direction is this call's only if no other has it.
      const { destination } = streams.flow;
      const isReceiver = endpointText(destination) === endpointText(endpoint);
      if (isReceiver || !this.sessions.knowsCircuit(destination, circuit)) streams.trunk.retire(circuit);
    }
  }

  /** Of one call's recordings the real streams, in order of their first packet, each with what is known of it. */
  describe(candidates: readonly StreamRecording[]): StreamRecording[] {
    const streams = candidates.filter(({ isStream }) => isStream);
    streams.sort((first, second) => first.firstPacket - second.firstPacket);
    const recordings = withoutCopies(streams, (stream) => this.registry.bindingOfStream(stream));
    for (const recording of recordings) recording.hasRtcp = this.lastRtcpOf(recording) >= recording.firstPacket;
    findNeighbours(recordings);
    this.sessions.describe(recordings);
    return recordings;
  }

  /** Logs what a recording still holds back. Returns the recordings that this opens. */
  finish(recording: StreamRecording): StreamRecording[] {
    const before = this.recordings.size;
    recording.finish();
    return this.recordings.size > before ? [...this.recordings].slice(before) : [];
  }

  /** Frees a recording. Packets that come later start a new one. */
  close(recording: StreamRecording): void {
    this.recordings.delete(recording);
    recording.log.clear();
    const streams = this.flows[recording.flow.id];
    if (!streams) return;
    if (recording instanceof OsmuxRecording) streams.trunk.close(recording);
    if (streams.bySsrc.get(recording.ssrc) === recording) streams.bySsrc.delete(recording.ssrc);
    streams.candidates = streams.candidates.filter((candidate) => candidate !== recording);
    streams.latest = null;
    if (streams.bySsrc.size === 0 && streams.trunk.isEmpty) this.removeFlow(streams);
  }

  forgetBefore(packet: number): void {
    for (const [sender, latest] of this.rtcpSenders) if (latest < packet) this.rtcpSenders.delete(sender);
    this.sessions.forgetBefore(packet);
  }

  continueInOtherCodec(previous: RtpRecording, first: RtpPacket): RtpRecording | null {
    if (!this.hasRoom()) return null;
    const recording = new RtpRecording(first, previous.override, this);
    this.open(recording);
    const streams = this.flows[first.flow.id];
    if (streams?.bySsrc.get(first.ssrc) !== previous) return recording;
    streams.bySsrc.set(first.ssrc, recording);
    streams.latest = null;
    return recording;
  }

  /** The latest packet of RTCP from a stream's port or from the next; 0 if there is none. */
  private lastRtcpOf({ flow: { source }, sourceKey }: StreamRecording): number {
    if (this.rtcpSenders.size === 0) return 0;
    const nextPort = endpointText({ address: source.address, port: source.port + 1 });
    return Math.max(this.rtcpSenders.get(sourceKey) ?? 0, this.rtcpSenders.get(nextPort) ?? 0);
  }

  private addFlow(flow: Flow): FlowStreams {
    const streams: FlowStreams = {
      flow,
      ends: [endpointText(flow.source), endpointText(flow.destination)],
      latest: null,
      latestSsrc: 0,
      bySsrc: new Map(),
      trunk: new OsmuxTrunk((batch) => this.addCircuit(batch)),
      candidates: [],
    };
    while (this.flows.length < flow.id) this.flows.push(null);
    this.flows[flow.id] = streams;
    for (const key of streams.ends) {
      this.flowsByEndpoint.set(key, (this.flowsByEndpoint.get(key) ?? new Set<FlowStreams>()).add(streams));
    }
    return streams;
  }

  private removeFlow(streams: FlowStreams): void {
    const { flow } = streams;
    this.flows[flow.id] = null;
    for (const key of streams.ends) {
      const sharing = this.flowsByEndpoint.get(key);
      sharing?.delete(streams);
      if (sharing?.size === 0) this.flowsByEndpoint.delete(key);
    }
  }

  private open(recording: StreamRecording): void {
    this.recordings.add(recording);
    this.listener.addStream(recording);
  }

  private addStream(streams: FlowStreams, packet: RtpPacket): RtpRecording | null {
    streams.candidates = streams.candidates.filter((candidate) => !candidate.isConfirmed);
    if (streams.candidates.length === MAX_CANDIDATES_PER_FLOW) {
      const [oldest] = streams.candidates.splice(0, 1);
      streams.bySsrc.delete(oldest.ssrc);
      this.recordings.delete(oldest);
      oldest.log.clear();
      this.listener.dropStream(oldest);
    }
    if (!this.hasRoom()) return null;

    const recording = new RtpRecording(packet, this.overrideFor(streams.flow, packet.ssrc), this);
    streams.bySsrc.set(packet.ssrc, recording);
    streams.candidates.push(recording);
    this.open(recording);
    return recording;
  }

  private addCircuit(batch: OsmuxBatch): OsmuxRecording | null {
    if (!this.hasRoom()) return null;
    const recording = new OsmuxRecording(batch, this.overrideFor(batch.flow, batch.circuit), this.pool);
    this.open(recording);
    return recording;
  }

  private hasRoom(): boolean {
    if (this.recordings.size < MAX_STREAMS) return true;
    this.ignoredPackets++;
    return false;
  }

  private overrideFor(flow: Flow, ssrc: number): StreamOverride {
    if (this.overrides.length === 0) return NO_OVERRIDE;
    const matching = this.overrides.filter(
      (override) =>
        ssrc === (override.ssrc ?? ssrc) &&
        selects(override.source, flow.source) &&
        selects(override.destination, flow.destination),
    );
    return Object.assign({}, ...matching);
  }
}
