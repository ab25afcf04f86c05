// Where and when something was seen.

export interface Endpoint {
  /** Dotted, or RFC 5952 without brackets. */
  readonly address: string;
  readonly port: number;
}

/**
 * One direction between two innermost endpoints. There is one object for each, with ids counted from 0. Where packets
 * are not kept, one that was silent for over 15 minutes may come back as a new object with a new id.
 */
export interface Flow {
  readonly id: number;
  readonly source: Endpoint;
  readonly destination: Endpoint;
}

export interface Observed {
  packet: number;
  time: number;
  /** Index of the input file. */
  file: number;
}
