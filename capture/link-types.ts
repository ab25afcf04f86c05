/** Values of the tcpdump.org registry. */
export const enum LinkType {
  /** BSD loopback: the address family in the capturing host's byte order. */
  Null = 0,
  Ethernet = 1,
  Raw = 101,
  /** OpenBSD loopback: the address family in network byte order. */
  Loop = 108,
  LinuxCooked = 113,
  Ipv4 = 228,
  Ipv6 = 229,
  LinuxCooked2 = 276,
  /** A GSMTAP header and its payload. Not registered: airprobe writes it, and records of gr-gsm burst files get it. */
  Gsmtap = 2342,
}
