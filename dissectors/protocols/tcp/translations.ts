// A capture on a router that translates addresses holds each connection twice, under two names.
import { i32, mix } from '../../bytes';
import type { Endpoint, Flow } from '../../events';
import type { Cursor } from '../../network/cursor';
import { Ipv4At, Ipv6At } from '../ip/protocol';
import { TcpAt, TcpFlag } from './protocol';

/** A router passes a segment on at once, so few others come between it and its copy. */
const REMEMBERED_SEGMENTS = 16;

function hopsLeft({ addressBytes, addressAt, addressLength }: Cursor): number {
  const fromSource = addressLength === 4 ? Ipv4At.TimeToLive - Ipv4At.Source : Ipv6At.HopLimit - Ipv6At.Source;
  return addressBytes[addressAt + fromSource];
}

function keyOf({ bytes, transportAt, offset, end }: Cursor): number {
  return mix(
    mix(i32(bytes, transportAt + TcpAt.Sequence), i32(bytes, transportAt + TcpAt.Acknowledgement)),
    end - offset,
  );
}

export function isSameEndpoint(first: Endpoint, second: Endpoint): boolean {
  return first.address === second.address && first.port === second.port;
}

/** The latest TCP segments, by which the first segment of a new flow is known for a copy. */
export class RecentSegments {
  private readonly keys = new Int32Array(REMEMBERED_SEGMENTS);
  private readonly hops = new Uint8Array(REMEMBERED_SEGMENTS);
  private readonly flows: Flow[] = [];
  private next = 0;
  private latestOpening: { readonly flow: Flow; readonly sequence: number } | null = null;

  add(cursor: Cursor, flow: Flow): void {
    const { bytes, transportAt } = cursor;
    if ((bytes[transportAt + TcpAt.Flags] & (TcpFlag.Syn | TcpFlag.Ack)) === TcpFlag.Syn) {
      this.latestOpening = { flow, sequence: i32(bytes, transportAt + TcpAt.Sequence) };
    }
    this.keys[this.next] = keyOf(cursor);
    this.hops[this.next] = hopsLeft(cursor);
    this.flows[this.next] = flow;
    this.next = (this.next + 1) % REMEMBERED_SEGMENTS;
  }

  /** The flow whose SYN this segment answers under another name. Two interfaces may put the answer before the copy. */
  openerAnsweredBy({ bytes, transportAt }: Cursor, flow: Flow): Flow | undefined {
    const opening = this.latestOpening;
    if (opening === null || !(bytes[transportAt + TcpAt.Flags] & TcpFlag.Syn)) return undefined;
    const isAnswer = i32(bytes, transportAt + TcpAt.Acknowledgement) === ((opening.sequence + 1) | 0);
    const isTranslated =
      isSameEndpoint(opening.flow.destination, flow.source) && !isSameEndpoint(opening.flow.source, flow.destination);
    return isAnswer && isTranslated ? opening.flow : undefined;
  }

  /** The flow that had the same segment one router earlier, with one end under another name. */
  originalOf(cursor: Cursor, flow: Flow): Flow | undefined {
    const [key, hops] = [keyOf(cursor), hopsLeft(cursor)];
    return this.flows.find(
      (other, index) =>
        this.keys[index] === key &&
        this.hops[index] === hops + 1 &&
        (isSameEndpoint(other.source, flow.source) || isSameEndpoint(other.destination, flow.destination)),
    );
  }
}
