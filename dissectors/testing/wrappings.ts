// Every way in which an IPv4 packet may reach a capture.
import { ethernet, filled, ipv4, ipv6, join, long, type Part, udp, word } from './packets';

interface Wrapping {
  linkType?: number;
  /** The protocol that its tree must show. */
  shows: string;
  /** One frame, or its fragments. */
  wrap(ip: Uint8Array, id: number): Uint8Array | Uint8Array[];
}

const frame = (ip: Part) => ethernet(0x0800, ip);
const outer = (protocol: number, payload: Part, id = 0, fragment = 0) =>
  frame(ipv4('198.51.100.1', '198.51.100.2', protocol, payload, id, fragment));
const tunnelled = (port: number, ...payload: Part[]) => outer(17, udp(50000, port, payload));
const gtp = (flags: number, body: Uint8Array) => [flags, 0xff, word(body.length), '00000001', body];

function pieces(payload: Uint8Array, size: number) {
  return Array.from({ length: Math.ceil(payload.length / size) }, (_, index) => ({
    offset: index * size,
    more: (index + 1) * size < payload.length,
    bytes: payload.subarray(index * size, (index + 1) * size),
  }));
}

function fragments(ip: Uint8Array, id: number) {
  const [source, destination] = [12, 16].map((at) => ip.subarray(at, at + 4).join('.'));
  return pieces(ip.subarray(20), 32).map(({ offset, more, bytes }) =>
    ipv4(source, destination, ip[9], bytes, id, (more ? 0x2000 : 0) | (offset / 8)),
  );
}

export const WRAPPINGS: Record<string, Wrapping> = {
  'Ethernet with a trailer': { shows: 'eth', wrap: (ip) => frame([ip, 'deadbeef']) },
  SLL: { linkType: 113, shows: 'sll', wrap: (ip) => join('0000 0001 0006 0200000000010000 0800', ip) },
  SLL2: { linkType: 276, shows: 'sll', wrap: (ip) => join('0800 0000 00000002 0001 00 06 0200000000010000', ip) },
  'raw IP': { linkType: 101, shows: 'raw', wrap: (ip) => ip },
  'bare IPv4': { linkType: 228, shows: 'ip', wrap: (ip) => ip },
  'BSD loopback': { linkType: 0, shows: 'null', wrap: (ip) => join('02000000', ip) },
  'OpenBSD loopback': { linkType: 108, shows: 'null', wrap: (ip) => join('00000002', ip) },
  'stacked VLANs': { shows: 'ieee8021ad', wrap: (ip) => ethernet(0x88a8, ['0064 9100 0065 8100 00c8 0800', ip]) },
  MPLS: { shows: 'mpls', wrap: (ip) => ethernet(0x8847, ['00010040 00011140', ip]) },
  'an MPLS pseudowire': { shows: 'mpls', wrap: (ip) => ethernet(0x8847, ['00012140', frame(ip)]) },
  'an MPLS pseudowire with a control word': {
    shows: 'mpls',
    wrap: (ip) => ethernet(0x8847, ['00013140 00000000', frame(ip)]),
  },
  PPPoE: { shows: 'pppoes', wrap: (ip) => ethernet(0x8864, ['1100 0001', word(ip.length + 2), '0021', ip]) },
  'IP in IP': { shows: 'ip', wrap: (ip) => outer(4, ip) },
  GRE: { shows: 'gre', wrap: (ip) => outer(47, ['b000 0800 00000000 00000007 00000001', ip]) },
  'Ethernet in GRE': { shows: 'gre', wrap: (ip) => outer(47, ['0000 6558', frame(ip)]) },
  'ERSPAN I': { shows: 'erspan', wrap: (ip) => outer(47, ['0000 88be', frame(ip)]) },
  'ERSPAN II': { shows: 'erspan', wrap: (ip) => outer(47, ['1000 88be 00000001 10010001 00000000', frame(ip)]) },
  'ERSPAN III with a sub-header': {
    shows: 'erspan',
    wrap: (ip) => outer(47, ['1000 22eb 00000001 20010001 00000000 00000001', filled(8, 0), frame(ip)]),
  },
  'ERSPAN III of IP': { shows: 'erspan', wrap: (ip) => outer(47, ['0000 22eb 20010001 00000000 00000800', ip]) },
  VXLAN: { shows: 'vxlan', wrap: (ip) => tunnelled(4789, '08000000 00002a00', frame(ip)) },
  'VXLAN on another port': { shows: 'vxlan', wrap: (ip) => tunnelled(4444, '08000000 00002a00', frame(ip)) },
  TZSP: { shows: 'tzsp', wrap: (ip) => tunnelled(37008, '01000001 01', frame(ip)) },
  'TZSP with tags on another port': {
    shows: 'tzsp',
    wrap: (ip) => tunnelled(31337, '01000001 00 29020101 01', frame(ip)),
  },
  'GTP-U': { shows: 'gtp', wrap: (ip) => tunnelled(2152, gtp(0x30, ip)) },
  'GTP-U with an extension': {
    shows: 'gtp',
    wrap: (ip) => tunnelled(2152, gtp(0x34, join('0000 00 85 01100900', ip))),
  },
  'IPv6 with extension headers': {
    shows: 'ipv6',
    wrap: (ip) =>
      ethernet(0x86dd, ipv6(1, 2, 0, ['2b00', filled(6, 0), '3c02', filled(22, 0), '0400', filled(6, 0), ip])),
  },
  fragments: { shows: 'ip', wrap: (ip, id) => fragments(ip, id).map(frame) },
  'fragments in reverse, all but one twice': {
    shows: 'ip',
    wrap: (ip, id) => {
      const frames = fragments(ip, id).map(frame).reverse();
      return frames.flatMap((each, index) => (index > 0 ? [each, each] : [each]));
    },
  },
  'IPv6 fragments': {
    shows: 'ipv6',
    wrap: (ip, id) =>
      pieces(ip, 96).map(({ offset, more, bytes }) =>
        ethernet(0x86dd, ipv6(1, 2, 44, ['0400', word(offset | Number(more)), long(id), bytes])),
      ),
  },
  'fragments in a fragmented tunnel': {
    shows: 'gre',
    wrap: (ip, id) =>
      fragments(ip, id).flatMap((inner, index) =>
        fragments(ipv4('198.51.100.1', '198.51.100.2', 47, ['0000 0800', inner]), 16 * id + index).map(frame),
      ),
  },
};
