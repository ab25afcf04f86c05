// Nearly all of a large capture is RTP in the plainest wrapping. This reads it in one step instead of layer by layer.
import { LinkType } from '../capture/link-types';
import type { Packet } from '../capture/types';
import { mix } from './bytes';
import type { FlowTable, TransportFlow } from './network/flows';
import { IpNumber, Ipv4At, Ipv4Mask } from './protocols/ip/protocol';
import { EthernetAt, EtherType } from './protocols/ethernet/protocol';
import { UdpAt } from './protocols/udp/protocol';
import { Protocol } from './protocol';
import { isRtcpType } from './protocols/rtcp/protocol';
import { RtpAt, type RtpHeader, RtpMask } from './protocols/rtp/header';

/** From the start of the frame. */
export const enum ShortcutAt {
  Ip = 14,
  Udp = 34,
  Rtp = 42,
  Payload = 54,
}

/** What the walk through the layers makes of such a packet. */
export const SHORTCUT_STACK = [Protocol.Ethernet, Protocol.Ipv4, Protocol.Udp].reduce(mix, 0);

const IPV4_WITHOUT_OPTIONS = 0x45;
const RTP_WITHOUT_EXTRAS = 0x80;

export class RtpShortcut {
  private bytes: Uint8Array = new Uint8Array(0);
  private view = new DataView(this.bytes.buffer);

  constructor(
    private readonly flows: FlowTable,
    private readonly rtp: RtpHeader,
  ) {}

  /** Fills the RTP header if the packet is whole, plain and on a flow that is known to be RTP. Else null. */
  read(packet: Packet): TransportFlow | null {
    const { bytes, start, end } = packet;
    if (packet.linkType !== LinkType.Ethernet || end - start < ShortcutAt.Payload) return null;
    if (bytes[start + ShortcutAt.Rtp] !== RTP_WITHOUT_EXTRAS) return null;
    if (bytes !== this.bytes) {
      this.bytes = bytes;
      this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    }

    const { view, rtp } = this;
    const ip = start + ShortcutAt.Ip;
    const udp = start + ShortcutAt.Udp;
    const header = start + ShortcutAt.Rtp;
    const markerAndType = view.getUint8(header + RtpAt.PayloadType);
    const isPlain =
      view.getUint16(start + EthernetAt.Type) === EtherType.Ipv4 &&
      view.getUint8(ip) === IPV4_WITHOUT_OPTIONS &&
      view.getUint16(ip + Ipv4At.TotalLength) === end - ip &&
      (view.getUint16(ip + Ipv4At.Fragment) & (Ipv4Mask.MoreFragments | Ipv4Mask.FragmentOffset)) === 0 &&
      view.getUint8(ip + Ipv4At.Protocol) === IpNumber.Udp &&
      view.getUint16(udp + UdpAt.Length) === end - udp &&
      !isRtcpType(markerAndType);
    if (!isPlain) return null;

    const source = view.getInt32(ip + Ipv4At.Source);
    const flow = this.flows.findIpv4(Protocol.Udp, view.getInt32(udp), source, view.getInt32(ip + Ipv4At.Destination));
    if (flow === null || !flow.isRtp) return null;

    rtp.marker = (markerAndType & RtpMask.Marker) !== 0;
    rtp.payloadType = markerAndType & RtpMask.PayloadType;
    rtp.sequence = view.getUint16(header + RtpAt.Sequence);
    rtp.timestamp = view.getUint32(header + RtpAt.Timestamp);
    rtp.ssrc = view.getUint32(header + RtpAt.Ssrc);
    rtp.bytes = bytes;
    rtp.start = start + ShortcutAt.Payload;
    rtp.end = end;
    rtp.missingBytes = 0;
    return flow;
  }
}
