import type { Endpoint, Flow, OsmuxBatch, RtpPacket } from '../../dissectors/events';
import type { StreamOverride } from '../options';
import type { CallRegistry } from '../signalling/call-registry';
import { Sessions } from '../signalling/sessions';
import { endpointText } from '../words';
import { BlockPool } from './block-pool';
import { withoutCopies } from './copies';
import { findNeighbours } from './neighbours';
import { OsmuxRecording } from './osmux-recording';
import { OsmuxTrunk } from './osmux-trunk';
import { type RecordingHost, RtpRecording } from './rtp-recording';
import type { StreamRecording } from './stream-recording';

export const MAX_STREAMS = 100_000;
/** Traffic that only looks like RTP has another SSRC in every packet. */
const MAX_CANDIDATES_PER_FLOW = 8;

function selects(selector: string | undefined, endpoint: Endpoint): boolean {
  return selector === undefined || selector === endpoint.address || selector === endpointText(endpoint);
}

interface FlowStreams {
  readonly flow: Flow;
  latest: RtpRecording | null;
  /** As a signed number, which is compared without a detour through the heap. */
  latestSsrc: number;
  readonly bySsrc: Map<number, RtpRecording>;
  readonly trunk: OsmuxTrunk;
  /** Not yet confirmed when last looked at, oldest first. */
  candidates: RtpRecording[];
}

/** Sorts RTP packets and Osmux batches into streams. */
export class StreamTable implements RecordingHost {
  /** Packets of streams beyond `MAX_STREAMS`. */
  ignoredPackets = 0;
  private readonly flows: (FlowStreams | undefined)[] = [];
  private readonly flowsByEndpoint = new Map<string, FlowStreams[]>();
  private readonly recordings = new Set<StreamRecording>();
  private readonly rtcpFlows = new Set<Flow>();
  readonly pool = new BlockPool();
  readonly sessions: Sessions;

  constructor(
    private readonly overrides: readonly StreamOverride[],
    readonly registry: CallRegistry,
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

  rtcp(flow: Flow): void {
    this.rtcpFlows.add(flow);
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

  /** The real streams, in order of their first packet, each with what signalling says of it. */
  finish(): StreamRecording[] {
    const streams: StreamRecording[] = [];
    // Finishing one may add its successor, which the loop then reaches.
    for (const recording of this.recordings) if (recording.finish()) streams.push(recording);
    streams.sort((first, second) => first.firstPacket - second.firstPacket);
    const recordings = withoutCopies(
      streams,
      (recording) => this.registry.bindingOfStream(recording)?.isByBtsEnd === true,
    );
    const rtcpSenders = new Set([...this.rtcpFlows].map(({ source }) => endpointText(source)));
    for (const recording of recordings) {
      const { address, port } = recording.flow.source;
      recording.hasRtcp = [port, port + 1].some((own) => rtcpSenders.has(endpointText({ address, port: own })));
    }
    findNeighbours(recordings);
    this.sessions.describe(recordings);
    return recordings;
  }

  continueInOtherCodec(previous: RtpRecording, first: RtpPacket): RtpRecording | null {
    if (!this.hasRoom()) return null;
    const recording = new RtpRecording(first, previous.override, this);
    this.recordings.add(recording);
    const streams = this.flows[first.flow.id];
    if (streams?.bySsrc.get(first.ssrc) !== previous) return recording;
    streams.bySsrc.set(first.ssrc, recording);
    streams.latest = null;
    return recording;
  }

  private addFlow(flow: Flow): FlowStreams {
    const streams: FlowStreams = {
      flow,
      latest: null,
      latestSsrc: 0,
      bySsrc: new Map(),
      trunk: new OsmuxTrunk((batch) => this.addCircuit(batch)),
      candidates: [],
    };
    while (this.flows.length < flow.id) this.flows.push(undefined);
    this.flows[flow.id] = streams;
    for (const key of [endpointText(flow.source), endpointText(flow.destination)]) {
      const known = this.flowsByEndpoint.get(key);
      if (known) known.push(streams);
      else this.flowsByEndpoint.set(key, [streams]);
    }
    return streams;
  }

  private addStream(streams: FlowStreams, packet: RtpPacket): RtpRecording | null {
    streams.candidates = streams.candidates.filter((candidate) => !candidate.isConfirmed);
    if (streams.candidates.length === MAX_CANDIDATES_PER_FLOW) {
      const [oldest] = streams.candidates.splice(0, 1);
      streams.bySsrc.delete(oldest.ssrc);
      this.recordings.delete(oldest);
    }
    if (!this.hasRoom()) return null;

    const recording = new RtpRecording(packet, this.overrideFor(streams.flow, packet.ssrc), this);
    streams.bySsrc.set(packet.ssrc, recording);
    streams.candidates.push(recording);
    this.recordings.add(recording);
    return recording;
  }

  private addCircuit(batch: OsmuxBatch): OsmuxRecording | null {
    if (!this.hasRoom()) return null;
    const recording = new OsmuxRecording(batch, this.overrideFor(batch.flow, batch.circuit), this.pool);
    this.recordings.add(recording);
    return recording;
  }

  private hasRoom(): boolean {
    if (this.recordings.size < MAX_STREAMS) return true;
    this.ignoredPackets++;
    return false;
  }

  private overrideFor(flow: Flow, ssrc: number): StreamOverride {
    const matching = this.overrides.filter(
      (override) =>
        ssrc === (override.ssrc ?? ssrc) &&
        selects(override.source, flow.source) &&
        selects(override.destination, flow.destination),
    );
    return Object.assign({}, ...matching);
  }
}
