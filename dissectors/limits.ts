/** What bounds the cost of a hostile or broken capture. docs/protocols.md lists these. */
export const LIMITS = {
  /** Headers in one packet, up to its innermost UDP or TCP. Three tunnels in one another have about 15. */
  layers: 32,
  /** From this many flows on, about 50 MB, only those that may carry speech or its signalling are followed. */
  flows: 200_000,
  /** Leaves room for 50 000 calls, of two RTP and two RTCP flows, after other traffic has filled the table. */
  speechFlows: 400_000,
  /** Four times as many as there are ARFCNs. */
  carriers: 4096,
  /** Two a connection: the links of several thousand TRXs. */
  tcpStreams: 20_000,
  /** IP datagrams that wait for fragments at one time. At 64 KiB each, they take 32 MiB at most. */
  fragmentedDatagrams: 512,
  /** The longest datagram has 119 on a link that carries 576 bytes. */
  fragmentsPerDatagram: 256,
  /** Bytes that all TCP streams together hold back for reassembly: 500 of the longest messages. */
  tcpHeldBytes: 32 << 20,
  /** Bytes of reassembled datagrams and messages that are kept for field trees: some 200 000 messages. */
  keptBytes: 64 << 20,
} as const;
