// The filter names what is left out, not what is wanted: RTP, TRXD and RSL may use any port, or lie in a tunnel.

/** ssh, telnet, DNS, the web and OpenVPN. */
const OTHER_TCP_PORTS = [22, 23, 53, 80, 443, 1194];
/** Osmocom's VTY and CTRL, whose text may hold passwords. */
const CONSOLE_PORTS = '4236-4271';
/** DNS, DHCP, NTP, SNMP and syslog. */
const OTHER_UDP_PORTS = [53, 67, 68, 123, 161, 162, 514];
/** OpenVPN, IPsec and WireGuard. An ssh session that runs through one would capture itself without end. */
const VPN_UDP_PORTS = [1194, 4500, 51820];
/** A gateway may give those ports to a call too, and RTP starts with its version, 2. */
const IS_NOT_RTP = 'udp[8] & 0xc0 != 0x80';

function anyPort(ports: readonly number[]): string {
  return `(${ports.map((port) => `port ${port}`).join(' or ')})`;
}

const LEFT_OUT = [
  `tcp and ${anyPort(OTHER_TCP_PORTS)}`,
  `tcp portrange ${CONSOLE_PORTS}`,
  `udp and ${anyPort(OTHER_UDP_PORTS)}`,
  `udp and ${anyPort(VPN_UDP_PORTS)} and ${IS_NOT_RTP}`,
  'esp',
];

export const CAPTURE_FILTER = LEFT_OUT.map((traffic) => `not (${traffic})`).join(' and ');
