// Edits for `Faults`: the ways in which senders go wrong. Periods count from the call's first.
import type { ClassicCodec } from '../../dissectors/classic/codecs';
import { withDamagedCodeWord } from './classic';
import type { PlannedPacket } from './rtp';
import { type Frame, noFrame } from './script';

export function omit(...periods: number[]): (frames: Frame[]) => void {
  return (frames) => periods.forEach((period) => (frames[period] = noFrame(frames[period].mode)));
}

export function move(from: number, to: number): (frames: Frame[]) => void {
  return (frames) => {
    frames[to] = frames[from];
    omit(from)(frames);
  };
}

export function alter(period: number, change: Partial<Frame>, count = 1): (frames: Frame[]) => void {
  return (frames) => frames.slice(period, period + count).forEach((frame) => Object.assign(frame, change));
}

/** What a BTS without downlink DTX transmits. */
export function fillPauses(frames: Frame[]): void {
  frames.forEach((frame, period) => {
    if (frame.kind !== 'speech') frames[period] = { ...noFrame(frame.mode), keyed: 'filler' };
  });
}

type PacketEdit = (packets: PlannedPacket[]) => void;

/** Changes the packets of the periods `first` to `last`. */
export function rewrite(first: number, last: number, change: (packet: PlannedPacket) => void): PacketEdit {
  return (packets) => packets.filter(({ period }) => period >= first && period <= last).forEach(change);
}

export function setMarker(period: number, marker: boolean): PacketEdit {
  return rewrite(period, period, (packet) => (packet.marker = marker));
}

export function shiftTimestamps(first: number, ticks: number): PacketEdit {
  return rewrite(first, Infinity, (packet) => (packet.timestamp += ticks));
}

/** Lost on the way: the sequence numbers show it. */
export function lose(...periods: number[]): PacketEdit {
  return (packets) => {
    const kept = packets.filter(({ period }) => !periods.includes(period));
    packets.splice(0, packets.length, ...kept);
  };
}

/** Never sent: the sequence numbers close up, and other holes in them stay. */
export function withhold(...periods: number[]): PacketEdit {
  return (packets) => {
    const withheld = packets.filter(({ period }) => periods.includes(period)).map(({ sequence }) => sequence);
    lose(...periods)(packets);
    for (const packet of packets) packet.sequence -= withheld.filter((sequence) => sequence < packet.sequence).length;
  };
}

export function renumber(packets: PlannedPacket[]): void {
  packets.sort((first, second) => first.period - second.period).forEach((packet, index) => (packet.sequence = index));
}

export function damageSid(codec: ClassicCodec, period: number): (frames: Frame[]) => void {
  return (frames) => (frames[period].bits = withDamagedCodeWord(codec, frames[period].bits));
}
