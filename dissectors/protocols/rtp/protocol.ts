import type { EventSink, Observed } from '../../events';
import type { TransportFlow } from '../../network/flows';
import { Protocol } from '../../protocol';
import type { CaptureState } from '../../reading/capture-state';
import type { ProtocolDefinition } from '../../reading/definition';
import { RtpHeader } from './header';

export class RtpReader {
  /** Of the datagram that was classified last. */
  readonly header = new RtpHeader();
  private readonly sink: EventSink;
  private readonly now: Observed;

  constructor({ sink, now }: CaptureState) {
    this.sink = sink;
    this.now = now;
  }

  /** Reports the header that has just been parsed. */
  report(flow: TransportFlow): void {
    const { header, now } = this;
    if (!flow.isRtp) {
      flow.isRtp = flow.rtpPackets++ > 0 && flow.lastSsrc === header.ssrc;
      flow.lastSsrc = header.ssrc;
    }
    header.packet = now.packet;
    header.time = now.time;
    header.file = now.file;
    header.flow = flow;
    this.sink.rtp(header);
  }
}

/** It is what remains of UDP when no other protocol wants a datagram: see ../udp/datagrams.ts. */
export const RTP: ProtocolDefinition = { label: 'RTP', id: Protocol.Rtp };
