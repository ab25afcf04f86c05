// Speech in RTP and Osmux, and what SDP says of it.
import type { AmrCodec, Packing, PayloadOption } from '../amr/modes';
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
  /** SIDs that follow those frames, though the header counts them as speech. */
  closingSids: number;
  /** The frames, each padded to whole bytes, start at `bytes[start]`. */
  bytes: Uint8Array;
  start: number;
}

/** One payload type of an SDP section, with the parameters of RFC 4867 §8.1. */
export interface OfferedFormat {
  readonly payloadType: number;
  /** The encoding name of `a=rtpmap`. Text from the capture. */
  readonly encoding: string;
  /** Null where the SDP does not say, which RFC 4867 takes for bandwidth-efficient. */
  readonly octetAligned: boolean | null;
  readonly hasCrc: boolean;
  readonly isRobustSorted: boolean;
  readonly isInterleaved: boolean;
  /** Frame types, ascending; null for all. */
  readonly modeSet: readonly number[] | null;
  /** The mode may change in every so many frames. */
  readonly modeChangePeriod: number;
  readonly changesToNeighbourOnly: boolean;
}

/** Which ways an end wants speech to go, as seen from that end. */
export interface MediaWays {
  readonly sends: boolean;
  readonly receives: boolean;
}

/** One audio section of an SDP body, in SIP or MGCP: what an endpoint offers to receive. */
export interface MediaOffer extends Observed, MediaWays {
  readonly endpoint: Endpoint;
  readonly formats: readonly OfferedFormat[];
  /** `optional` is a key under a plain RTP profile, which the other end may take or leave. */
  readonly encryption: 'none' | 'optional' | 'required';
  readonly maxPacketMs: number | null;
}

export interface SipMessage extends Observed {
  readonly callId: string;
  /** In a response, the method of its request. */
  readonly method: string;
  /** Null in a request. */
  readonly status: number | null;
  readonly fromTag: string;
  /** The users in From and To; empty where the address has none. Text from the capture. */
  readonly fromUser: string;
  readonly toUser: string;
  /** False for the request that opens a dialog. */
  readonly hasToTag: boolean;
  readonly offers: readonly MediaOffer[];
}

/** One end of an MGCP connection. */
export interface ConnectionEnd {
  readonly offer: MediaOffer;
  /** The Osmux circuit id under which this end receives. */
  readonly circuit: number | undefined;
}

/** An MGCP command that the gateway carried out, reported at its response but observed at its command. */
export interface MgcpTransaction extends Observed {
  /** Null if only the response was captured. */
  readonly verb: 'CRCX' | 'MDCX' | 'DLCX' | null;
  /** The address at which the gateway takes commands. */
  readonly gateway: string;
  /** In lower case. Text from the capture, as is the connection id. */
  readonly endpointName: string | null;
  /** The gateway chose a free endpoint. */
  readonly isNewEndpoint: boolean;
  readonly connectionId: string | null;
  readonly mode: MediaWays | null;
  readonly local: ConnectionEnd | null;
  readonly remote: ConnectionEnd | null;
}

export interface AmrFormat {
  readonly codec: AmrCodec;
  readonly packing: Packing;
  readonly options?: PayloadOption;
}

/** What the correlator found an RTP payload type to hold. */
export type PayloadFormat = (AmrFormat | { readonly codec: string; readonly packing: null }) & {
  /** Where it changed in mid-call: what it held before a packet. */
  readonly before?: { readonly packet: number; readonly format: PayloadFormat };
};
