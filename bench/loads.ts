// Large conformant captures. A correct analysis finds the stated channels in each, and no fault.
import { closeSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { readCapture } from '../capture/read-capture';
import { addSeconds } from '../capture/timestamp';
import type { Packet } from '../capture/types';
import { PcapngWriter } from '../capture/write-pcapng';
import { fileSource } from '../host/file-source';
import type { Cipher } from '../dissectors/events';
import { BURST_BITS } from '../dissectors/um/geometry';
import { TDMA_FRAME_SECONDS } from '../dissectors/um/multiframe';
import { buildFrames, toPcap } from '../samples/builder/build-capture';
import type { CallScript } from '../samples/builder/call';
import { udpFrame } from '../samples/builder/network';
import { seededRandom } from '../samples/builder/voice';

export interface Load {
  readonly path: string;
  readonly packets: number;
  readonly channels: number;
  /** The scopes of the causes in it, sorted. Left out for a conformant load. */
  readonly causes?: readonly string[] | 'any';
}

const FILE_HEADER_BYTES = 24;
const RECORD_HEADER_BYTES = 16;
const RTP_AT = 42;
const PAYLOAD_AT = RTP_AT + 12;
const GSMTAP = { arfcnAt: RTP_AT + 4, frameNumberAt: RTP_AT + 8, uplink: 0x4000 };
const SACCH_BLOCK_FRAMES = 104;
const EPOCH_SECONDS = 1_700_000_000;

/** Appends pcap records through one large buffer. */
class LoadFile {
  packets = 0;
  private readonly file: number;
  private readonly buffer = Buffer.alloc(1 << 23);
  private used = 0;

  constructor(readonly path: string) {
    this.file = openSync(path, 'w');
    writeSync(this.file, toPcap([]));
  }

  add(seconds: number, microseconds: number, frame: Uint8Array): void {
    if (this.used + RECORD_HEADER_BYTES + frame.length > this.buffer.length) this.flush();
    for (const word of [seconds, microseconds, frame.length, frame.length])
      this.used = this.buffer.writeUInt32LE(word, this.used);
    this.buffer.set(frame, this.used);
    this.used += frame.length;
    this.packets++;
  }

  close(channels: number): Load {
    this.flush();
    closeSync(this.file);
    return { path: this.path, packets: this.packets, channels };
  }

  private flush(): void {
    writeSync(this.file, this.buffer, 0, this.used);
    this.used = 0;
  }
}

/** One direction of an AMR 12.2 call: talk-spurts of 30 to 200 periods, and pauses of 5 to 200. */
class Talker {
  private readonly speech: Buffer;
  private readonly sid: Buffer;
  private sequence: number;
  private timestamp: number;
  private isTalking = false;
  private age = 0;
  private length = 0;

  constructor(
    index: number,
    private readonly random: () => number,
  ) {
    const call = index >> 1;
    const bts = { address: `192.0.2.${10 + Math.floor(call / 50)}`, port: 16384 + 2 * call };
    const gateway = { address: '192.0.2.1', port: 30000 + 2 * call };
    const ssrc = this.below(2 ** 32);
    const template = (toc: number, bytes: number): Buffer => {
      const datagram = Buffer.from([0x80, ...new Uint8Array(11), 0xf0, toc, ...new Uint8Array(bytes)]);
      datagram.writeUInt32BE(ssrc, 8);
      return Buffer.from(index & 1 ? udpFrame(gateway, bts, datagram) : udpFrame(bts, gateway, datagram));
    };
    this.speech = template(0x3c, 31);
    this.sid = template(0x44, 5);
    this.sequence = this.below(2 ** 16);
    this.timestamp = this.below(2 ** 32);
  }

  /** The next period's frame, if it has one. */
  next(): Buffer | null {
    if (this.age === this.length) {
      this.isTalking = !this.isTalking;
      this.length = this.isTalking ? 30 + this.below(171) : 5 + this.below(196);
      this.age = 0;
    }
    const age = this.age++;
    this.timestamp = (this.timestamp + 160) >>> 0;
    if (!this.isTalking && age > 0 && age % 8 !== 3) return null;

    const frame = this.isTalking ? this.speech : this.sid;
    const isSidFirst = !this.isTalking && age === 0;
    for (let at = PAYLOAD_AT + 2; at < frame.length - 1; at++) frame[at] = isSidFirst ? 0 : this.below(256);
    if (!this.isTalking) frame[frame.length - 1] = isSidFirst ? 0x0e : 0x1e;
    frame[RTP_AT + 1] = (this.isTalking && age === 0 ? 0x80 : 0) | 98;
    this.sequence = (this.sequence + 1) & 0xffff;
    frame.writeUInt16BE(this.sequence, RTP_AT + 2);
    frame.writeUInt32BE(this.timestamp, RTP_AT + 4);
    return frame;
  }

  private below(limit: number): number {
    return Math.floor(this.random() * limit);
  }
}

/** Two-way calls, RTP only. With `padding`, each packet is followed by that many bytes, as a trailer would be. */
export function writeRtpLoad(path: string, calls: number, seconds: number, padding = 0): Load {
  const file = new LoadFile(path);
  const random = seededRandom(1);
  const talkers = Array.from({ length: 2 * calls }, (_, index) => new Talker(index, random));
  const trailer = Buffer.alloc(padding);
  for (let period = 0; period < seconds * 50; period++) {
    talkers.forEach((talker, index) => {
      const frame = talker.next();
      const time = period * 20_000 + Math.floor((index * 20_000) / talkers.length);
      if (frame)
        file.add(
          EPOCH_SECONDS + Math.floor(time / 1e6),
          time % 1e6,
          padding > 0 ? Buffer.concat([frame, trailer]) : frame,
        );
    });
  }
  return file.close(calls);
}

interface RecordedBurst {
  readonly microseconds: number;
  readonly frameNumber: number;
  readonly frame: Buffer;
}

function recordedUplink(): RecordedBurst[] {
  const recording = gunzipSync(readFileSync(new URL('../samples/bursts-afs-clean.pcap.gz', import.meta.url)));
  const bursts: RecordedBurst[] = [];
  for (let at = FILE_HEADER_BYTES; at < recording.length;) {
    const end = at + RECORD_HEADER_BYTES + recording.readUInt32LE(at + 8);
    const frame = recording.subarray(at + RECORD_HEADER_BYTES, end);
    const microseconds = 1e6 * recording.readUInt32LE(at) + recording.readUInt32LE(at + 4);
    bursts.push({ microseconds, frameNumber: frame.readUInt32BE(GSMTAP.frameNumberAt), frame });
    at = end;
  }
  return bursts;
}

function withBitErrors(frame: Buffer, errorRate: number, random: () => number): Buffer {
  const rightBits = (): number => Math.floor(Math.log(1 - random()) / Math.log(1 - errorRate));
  const damaged = Buffer.from(frame);
  for (let at = frame.length - BURST_BITS + rightBits(); at < frame.length; at += 1 + rightBits()) damaged[at] ^= 1;
  return damaged;
}

/** A recorded uplink of GSMTAP bursts, with noise in its pauses, on many carriers. It is played `turns` times in a row. */
export function writeBurstLoad(path: string, carriers: number, turns = 1, errorRate = 0): Load {
  const bursts = recordedUplink();
  const frames = bursts[bursts.length - 1].frameNumber - bursts[0].frameNumber + 1;
  const turnFrames = Math.ceil(frames / SACCH_BLOCK_FRAMES) * SACCH_BLOCK_FRAMES;
  const random = seededRandom(1);
  const file = new LoadFile(path);
  for (let shift = 0; shift < turns * turnFrames; shift += turnFrames) {
    for (const { microseconds, frameNumber, frame } of bursts) {
      const time = microseconds + Math.round(1e6 * shift * TDMA_FRAME_SECONDS);
      frame.writeUInt32BE(frameNumber + shift, GSMTAP.frameNumberAt);
      for (let arfcn = 1; arfcn <= carriers; arfcn++) {
        frame.writeUInt16BE(GSMTAP.uplink | arfcn, GSMTAP.arfcnAt);
        file.add(Math.floor(time / 1e6), time % 1e6, errorRate > 0 ? withBitErrors(frame, errorRate, random) : frame);
      }
    }
  }
  return { ...file.close(carriers), causes: errorRate > 0 ? 'any' : undefined };
}

/** RSL and TRXD of two full carriers, for a minute and a half. */
export function writeTrxdLoad(path: string, cipher?: Cipher): Load {
  const script = Array.from({ length: 20 }, () => 'talk 120, pause 105').join(', ');
  const calls = Array.from({ length: 16 }, (_, index): CallScript => {
    const place = { trx: 1 + (index >> 3), timeslot: index & 7 };
    return {
      ...place,
      rate: 'full',
      codecSet: [7],
      uplink: script,
      downlink: script,
      sources: ['rsl', 'trxd'],
      cipher,
    };
  });
  const file = new LoadFile(path);
  for (const { time, bytes } of buildFrames(calls)) {
    const microseconds = Math.round((time + 1) * 1e6);
    file.add(EPOCH_SECONDS + Math.floor(microseconds / 1e6), microseconds % 1e6, bytes);
  }
  return file.close(calls.length);
}

/** With our own writer, as pcap-ng-parser cannot read what editcap writes. */
export async function copyAsPcapng(load: Load, path: string): Promise<Load> {
  const writer = new PcapngWriter();
  const epoch = { seconds: EPOCH_SECONDS, nanoseconds: 0 };
  const packet = ({ time, bytes, start, end, linkType }: Packet): void =>
    writer.add({ timestamp: addSeconds(epoch, time), data: bytes.subarray(start, end), linkType });
  await readCapture([fileSource(load.path)], { packet, dropped: () => {} }, { keepPackets: false });
  writeFileSync(path, writer.take());
  return { ...load, path };
}
