// SIP and MGCP around scripted calls. Times are periods since the capture's first.
import type { Endpoint } from '../../dissectors/events';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { buildFrames } from './build-capture';
import { type CallScript, CORE_ADDRESS, mediaEnds, PAYLOAD_TYPE, type TimedFrame, withDefaults } from './call';
import { udpFrame } from './network';

export interface Media {
  readonly endpoint: Endpoint;
  readonly payloadType?: number;
  readonly encoding?: string;
  readonly parameters?: string;
  readonly profile?: string;
  /** Further attributes, without their `a=`. */
  readonly attributes?: readonly string[];
}

const SIP_PORT = 5060;
const CALLER = { address: '192.0.2.100', port: SIP_PORT };
const CALLEE = { address: CORE_ADDRESS, port: SIP_PORT };
const CALL_AGENT = { address: '192.0.2.2', port: 2727 };
const GATEWAY = { address: CORE_ADDRESS, port: 2427 };
const RESPONSE_PERIODS = 0.05;

function linesOf(lines: readonly string[]): string {
  return lines.map((line) => `${line}\r\n`).join('');
}

export function sdpOf(media: Media): string {
  const { endpoint, payloadType = PAYLOAD_TYPE, encoding = 'AMR/8000', parameters = 'octet-align=1' } = media;
  return linesOf([
    'v=0',
    `o=- 1 1 IN IP4 ${endpoint.address}`,
    's=-',
    `c=IN IP4 ${endpoint.address}`,
    't=0 0',
    `m=audio ${endpoint.port} ${media.profile ?? 'RTP/AVP'} ${payloadType}`,
    `a=rtpmap:${payloadType} ${encoding}`,
    ...(parameters ? [`a=fmtp:${payloadType} ${parameters}`] : []),
    ...(media.attributes ?? []).map((attribute) => `a=${attribute}`),
  ]);
}

function textFrame(period: number, source: Endpoint, destination: Endpoint, text: string): TimedFrame {
  return { time: period * PERIOD_SECONDS, bytes: udpFrame(source, destination, Buffer.from(text)) };
}

/** One SIP dialog, in which the caller makes every request. */
export class SipCall {
  readonly frames: TimedFrame[] = [];
  private sequence = 0;
  private method = '';

  constructor(private readonly callId = 'one@example.org') {}

  request(period: number, method: 'INVITE' | 'BYE', media?: Media): this {
    this.sequence++;
    this.method = method;
    const text = this.message(`${method} sip:callee@example.org SIP/2.0`, this.sequence > 1, media);
    this.frames.push(textFrame(period, CALLER, CALLEE, text));
    return this;
  }

  respond(period: number, status: string, media?: Media): this {
    this.frames.push(textFrame(period, CALLEE, CALLER, this.message(`SIP/2.0 ${status}`, true, media)));
    return this;
  }

  /** An INVITE that is accepted at once. */
  agree(period: number, offer: Media, answer: Media): this {
    return this.request(period, 'INVITE', offer).respond(period + RESPONSE_PERIODS, '200 OK', answer);
  }

  private message(firstLine: string, hasToTag: boolean, media: Media | undefined): string {
    const body = media ? sdpOf(media) : '';
    const head = linesOf([
      firstLine,
      `Via: SIP/2.0/UDP ${CALLER.address};branch=z9hG4bK${this.sequence}`,
      'From: <sip:caller@example.org>;tag=1',
      `To: <sip:callee@example.org>${hasToTag ? ';tag=2' : ''}`,
      `Call-ID: ${this.callId}`,
      `CSeq: ${this.sequence} ${this.method}`,
      ...(media ? ['Content-Type: application/sdp'] : []),
      `Content-Length: ${body.length}`,
    ]);
    return `${head}\r\n${body}`;
  }
}

export interface MgcpCommand {
  readonly verb: 'CRCX' | 'MDCX' | 'DLCX';
  /** The number of the `rtpbridge` endpoint. With `isChosen`, the command leaves it to the gateway. */
  readonly endpoint: number;
  readonly isChosen?: boolean;
  readonly connection?: string;
  readonly mode?: string;
  readonly local?: Media & { readonly circuit?: number };
  readonly remote?: Media & { readonly circuit?: number };
  readonly code?: number;
}

/** A command and its response, as OsmoBSC and OsmoMGW word them. */
export function mgcpTexts(transaction: number, command: MgcpCommand): [command: string, response: string] {
  const { verb, isChosen, connection, mode, code = verb === 'DLCX' ? 250 : 200 } = command;
  const name = `rtpbridge/${command.endpoint}@mgw`;
  const messageOf = (lines: readonly (string | false | undefined)[], end: MgcpCommand['local']): string => {
    const osmux = end?.circuit !== undefined && `X-Osmux: ${end.circuit}`;
    return linesOf([...lines, osmux].filter((line) => typeof line === 'string')) + (end ? `\r\n${sdpOf(end)}` : '');
  };
  const id = connection && `I: ${connection}`;
  const firstLine = `${verb} ${transaction} ${isChosen ? 'rtpbridge/*@mgw' : name} MGCP 1.0`;
  return [
    messageOf([firstLine, 'C: 1', verb !== 'CRCX' && id, mode && `M: ${mode}`], command.remote),
    messageOf([`${code} ${transaction} OK`, isChosen && `Z: ${name}`, verb === 'CRCX' && id], command.local),
  ];
}

export function mgcpFrames(commands: readonly (readonly [period: number, command: MgcpCommand])[]): TimedFrame[] {
  return commands.flatMap(([period, command], index) => {
    const [request, response] = mgcpTexts(index + 1, command);
    return [
      textFrame(period, CALL_AGENT, GATEWAY, request),
      textFrame(period + RESPONSE_PERIODS, GATEWAY, CALL_AGENT, response),
    ];
  });
}

/** Frames from several builders, in order of time. */
export function merged(...parts: readonly (readonly TimedFrame[])[]): TimedFrame[] {
  return parts.flat().sort((first, second) => first.time - second.time);
}

/** The SDP of a call's two ends, with the same terms. */
export function mediaOf(call: CallScript, terms: Partial<Media> = {}): [caller: Media, callee: Media] {
  const { bts, gateway } = mediaEnds(withDefaults(call));
  return [
    { endpoint: bts, ...terms },
    { endpoint: gateway, ...terms },
  ];
}

/** A call that SIP sets up just before its first period. `goOn` adds to the dialog. */
export function withSip(call: CallScript, terms?: Partial<Media>, goOn?: (dialog: SipCall) => void): TimedFrame[] {
  const dialog = new SipCall().agree((call.start ?? 0) - 5, ...mediaOf(call, terms));
  goOn?.(dialog);
  return merged(dialog.frames, buildFrames([call]));
}
