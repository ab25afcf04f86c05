/** What bounds the cost of a hostile or broken capture. docs/protocols.md lists these. */
export const LIMITS = {
  /** Headers in one packet, up to its innermost UDP or TCP. */
  layers: 32,
  /** From this many flows on, only those that may carry speech or its signalling are followed. */
  flows: 200_000,
  speechFlows: 400_000,
  carriers: 4096,
  tcpStreams: 20_000,
  /** IP datagrams that wait for fragments at one time. */
  fragmentedDatagrams: 512,
  fragmentsPerDatagram: 256,
  /** Bytes that all TCP streams together hold back for reassembly. */
  tcpHeldBytes: 32 << 20,
  /** Bytes of reassembled datagrams and messages that are kept for field trees. */
  keptBytes: 64 << 20,
} as const;
