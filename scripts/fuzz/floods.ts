// Sound files whose packets go past a limit of the dissectors or the correlator.
import { MAX_STREAMS } from '../../correlator/rtp/stream-table';
import { datagram, ethernet, ipv4, rtp } from '../../dissectors/testing/packets';
import { HYPERFRAME } from '../../dissectors/um/multiframe';
import { buildFrames } from '../../samples/builder/build-capture';
import type { TimedFrame } from '../../samples/builder/call';

export interface Flood {
  frames(): TimedFrame[];
  /** What the user must be told, if the limit leaves something unread. */
  readonly warning?: string;
}

const SID = 'f044 0000000010';
/** So fast that none has ended when the last begins. */
const STREAMS_PER_SECOND = 10_000;
const IP_IN_IP = 4;
const ETHER_TYPE_IPV4 = 0x0800;
const TUNNEL_DEPTH = 3000;
/** Of a GSMTAP header in UDP, IPv4 and Ethernet. */
const FRAME_NUMBER_AT = 50;
/** Nearly two hours, in whole multiframes. */
const FRAME_JUMP = 26 * 51 * 1000;
const BURSTS_BETWEEN_JUMPS = 26;

function streams(): TimedFrame[] {
  return Array.from({ length: MAX_STREAMS + 1 }, (_, stream) => ({
    time: stream / STREAMS_PER_SECOND,
    bytes: datagram(`10.0.0.${stream % 200}:${4000 + Math.floor(stream / 200)}`, '10.0.1.1:4002', rtp(1, SID)),
  }));
}

function tunnels(): TimedFrame[] {
  let packet: Uint8Array = new Uint8Array(0);
  for (let depth = 0; depth < TUNNEL_DEPTH; depth++) packet = ipv4('10.0.0.1', '10.0.0.2', IP_IN_IP, packet);
  return [{ time: 0, bytes: ethernet(ETHER_TYPE_IPV4, packet) }];
}

function frameNumberJumps(): TimedFrame[] {
  const frames = buildFrames([{ rate: 'full', uplink: 'talk 1000', sources: ['gsmtap'] }]);
  frames.forEach(({ bytes }, index) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    const jumps = Math.floor(index / BURSTS_BETWEEN_JUMPS);
    view.setUint32(FRAME_NUMBER_AT, (view.getUint32(FRAME_NUMBER_AT) + jumps * FRAME_JUMP) % HYPERFRAME);
  });
  return frames;
}

export const FLOODS: readonly Flood[] = [
  { frames: streams, warning: `more than ${MAX_STREAMS} RTP streams` },
  { frames: tunnels, warning: 'nested headers' },
  { frames: frameNumberJumps },
];
