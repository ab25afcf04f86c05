import { GSMTAP_PORT, hasGsmtapVersion, looksLikeGsmtap } from './gsmtap/header';
import type { PortOverrides } from './events';
import type { Cursor } from './network/cursor';
import { hasOsmuxFrames, OSMUX_PORT, OsmuxAt, OsmuxHeader } from './osmux';
import { Protocol } from './protocol';
import { hasRtpVersion, isRtcp, RtpHeader } from './rtp';
import { textProtocolOf } from './sdp';
import { isTrxc } from './trx/control';

/** DNS, its multicast forms and NetBIOS names start with a random number, which looks like RTP one time in four. */
const DNS_PORT = 53;
const MULTICAST_DNS_PORT = 5353;
const LOCAL_NAME_PORT = 5355;
const NETBIOS_NAME_PORT = 137;
/** Any first byte above this is not one of TRXD. */
const LAST_TRXD_START = 0x2f;

/** DNS, plain UDP for the other name services, or none. */
function nameServiceOf(cursor: Cursor): Protocol {
  if (cursor.usesPort(DNS_PORT)) return Protocol.Dns;
  const { sourcePort, destinationPort } = cursor;
  const isLocal = sourcePort === MULTICAST_DNS_PORT && destinationPort === MULTICAST_DNS_PORT;
  return isLocal || destinationPort === LOCAL_NAME_PORT || cursor.usesPort(NETBIOS_NAME_PORT)
    ? Protocol.Udp
    : Protocol.None;
}

/** Tells what a UDP payload is, by content first and by port where content is not enough. */
export class DatagramClassifier {
  /** Parsed, after `Protocol.Rtp` is returned. */
  readonly rtp = new RtpHeader();
  readonly osmux = new OsmuxHeader();
  /** Grows as signalling announces more. */
  readonly osmuxPorts: Set<number>;
  private readonly gsmtapPorts: ReadonlySet<number>;

  constructor(ports: PortOverrides) {
    this.osmuxPorts = new Set([OSMUX_PORT, ...ports.osmux]);
    this.gsmtapPorts = new Set([GSMTAP_PORT, ...ports.gsmtap]);
  }

  /** `Protocol.Trxd` means only that it could be: the flow decides. */
  classify(cursor: Cursor): Protocol {
    const { bytes, offset, end } = cursor;
    if (offset === end) return Protocol.Udp;
    const nameService = nameServiceOf(cursor);
    if (nameService !== Protocol.None) return nameService;
    // An Osmux batch with its marker set has the version bits of RTP.
    if (hasOsmuxFrames(bytes, offset) && this.isOsmux(cursor)) return Protocol.Osmux;
    if (!hasRtpVersion(bytes[offset])) return this.classifyOther(cursor);
    if (isRtcp(cursor)) return Protocol.Rtcp;
    return this.rtp.parse(cursor) ? Protocol.Rtp : Protocol.Udp;
  }

  private isOsmux(cursor: Cursor): boolean {
    if (!cursor.usesAnyPort(this.osmuxPorts) || cursor.offset + OsmuxAt.Frames > cursor.end) return false;
    const { bytes, offset, end, missing } = cursor;
    return hasRtpVersion(bytes[offset]) && missing === 0
      ? this.osmux.fills(cursor)
      : this.osmux.parse(bytes, offset, end + missing);
  }

  private classifyOther(cursor: Cursor): Protocol {
    const { bytes, offset, end } = cursor;
    if (bytes[offset] <= LAST_TRXD_START) {
      if (looksLikeGsmtap(bytes, offset, end)) return Protocol.Gsmtap;
      return hasGsmtapVersion(bytes, offset) && cursor.usesAnyPort(this.gsmtapPorts) ? Protocol.Gsmtap : Protocol.Trxd;
    }
    if (isTrxc(bytes, offset, end)) return Protocol.Trxc;
    return textProtocolOf(cursor) || Protocol.Udp;
  }
}
