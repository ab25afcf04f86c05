// Speech in RTP and Osmux, and what SDP says of it.
import type { AmrCodec, Packing } from '../amr/modes';
import type { Endpoint, Flow, Observed } from './observed';

/** Reused. A datagram that looks like RTP; whether it belongs to a real stream shows only over several. */
export interface RtpPacket extends Observed {
  flow: Flow;
  ssrc: number;
  sequence: number;
  timestamp: number;
  marker: boolean;
  payloadType: number;
  /** The payload is `bytes[start..end)`, without CSRCs, extension and padding. */
  bytes: Uint8Array;
  start: number;
  end: number;
  /** Bytes of the payload that the snap length cut off. */
  missingBytes: number;
}

/** Reused. One Osmux batch of AMR frames; dummy and signalling batches are not reported. */
export interface OsmuxBatch extends Observed {
  flow: Flow;
  circuit: number;
  sequence: number;
  marker: boolean;
  frameType: number;
  good: boolean;
  cmr: number;
  frameCount: number;
  /** The frames, each padded to whole bytes, start at `bytes[start]`. */
  bytes: Uint8Array;
  start: number;
}

/** One payload type that an SDP body, in SIP or MGCP, offers to receive at an endpoint. */
export interface MediaOffer extends Observed {
  readonly endpoint: Endpoint;
  readonly payloadType: number;
  /** The encoding name of `a=rtpmap`. Text from the capture. */
  readonly encoding: string;
  readonly octetAligned: boolean;
}

/** What the correlator found an RTP payload type to hold. */
export type PayloadFormat =
  { readonly codec: AmrCodec; readonly packing: Packing } | { readonly codec: string; readonly packing: null };
