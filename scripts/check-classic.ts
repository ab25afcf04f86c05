// Holds the channel coding and the SID code words of FR, EFR and HR against libosmocoding and libosmocodec.
// It needs gcc and libosmocore-dev.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bitAt, setBit } from '../dissectors/bytes';
import { CLASSIC_CODECS, type ClassicCodec, ENHANCED, SIGNATURE_BITS } from '../dissectors/classic/codecs';
import { BitFormat } from '../dissectors/events';
import { showsCodec } from '../dissectors/frame';
import { TRAINING_SEQUENCES } from '../dissectors/um/burst';
import { ChannelEncoder, type EncodedBurst } from '../dissectors/um/encoder';
import { BURST_BITS, TRAINING_BITS, TRAINING_START } from '../dissectors/um/geometry';
import { burstsPerPeriod, frameNumberOf } from '../dissectors/um/multiframe';
import { Random } from '../dissectors/um/testing/random';
import { type Link, receive } from '../dissectors/um/testing/receive';
import { randomClassicVoice } from '../samples/builder/classic';

const FRAMES = 1000;
/** The data bits on each side of the training sequence, with their stealing flag. */
const SIDE_BITS = 58;
/** Deviations of the noise, with the signal at ±1: about 2 % and 6 % of the bits are wrong. */
const NOISES = [0.5, 0.65];
/** A frame must also fit better than chance here, which costs a few that libosmocoding passes on its 3-bit CRC. */
const MOST_EXTRA_LOSS = 0.02;

const folder = mkdtempSync(join(tmpdir(), 'dtxscope-classic-'));
const program = join(folder, 'peer');

function peer(task: string, { frameBytes }: ClassicCodec, count: number, input: readonly Uint8Array[]): Buffer {
  return execFileSync(program, [task, `${frameBytes}`, `${count}`], { input: Buffer.concat(input) });
}

function check(name: string, holds: boolean, found: string): void {
  console.log(`${holds ? 'ok     ' : 'DIFFERS'} ${name}: ${found}`);
  if (!holds) process.exitCode = 1;
}

function dataOf(burst: Uint8Array): Uint8Array {
  const second = TRAINING_START + TRAINING_BITS;
  return Buffer.concat([
    burst.subarray(TRAINING_START - SIDE_BITS, TRAINING_START),
    burst.subarray(second, second + SIDE_BITS),
  ]);
}

function peerBurstsOf(codec: ClassicCodec, frames: readonly Uint8Array[]): EncodedBurst[] {
  const data = peer('encode', codec, frames.length, frames);
  const perPeriod = burstsPerPeriod(codec.rate);
  return Array.from({ length: data.length / (2 * SIDE_BITS) }, (_, index) => {
    const side = (which: number): Uint8Array =>
      data.subarray((2 * index + which) * SIDE_BITS, (2 * index + which + 1) * SIDE_BITS);
    const bits = new Uint8Array(BURST_BITS);
    bits.set([...side(0), ...TRAINING_SEQUENCES[0], ...side(1)], TRAINING_START - SIDE_BITS);
    return { frameNumber: frameNumberOf(Math.floor(index / perPeriod), codec.rate, 0, index % perPeriod), bits };
  });
}

/** By period. */
function decoded(codec: ClassicCodec, bursts: readonly EncodedBurst[], link: Link): Map<number, Uint8Array> {
  const periods = receive(bursts, link).filter((period) => showsCodec(period.kind) && period.codec === codec.name);
  return new Map(periods.map(({ period, bits }) => [period, bits.subarray(0, codec.frameBytes)]));
}

function checkCoding(codec: ClassicCodec): void {
  const { name, rate, frameBytes } = codec;
  const voice = randomClassicVoice(codec, 1);
  const frames = Array.from({ length: FRAMES }, (_, period) => (period % 10 === 9 ? voice.noise() : voice.speech(0)));
  const theirs = peerBurstsOf(codec, frames);
  const encoder = new ChannelEncoder({ rate, timeslot: 0, subchannel: 0, trainingSequence: 0 });
  frames.forEach((frame, period) => encoder.classic(period, codec, frame));
  const same = encoder.bursts().filter(({ bits }, index) => Buffer.compare(bits, theirs[index].bits) === 0).length;
  check(`${name}, coded`, same === theirs.length, `${same} of ${theirs.length} bursts are the same`);

  const settings = { rate, codec: name, multiRate: null, cipher: null };
  for (const [how, link] of Object.entries({ signalled: { settings }, blind: {} })) {
    const ours = decoded(codec, theirs, link);
    const right = frames.filter((frame, period) => Buffer.compare(frame, ours.get(period) ?? Buffer.of()) === 0).length;
    check(`${name}, decoded ${how}`, right === FRAMES, `${right} of ${FRAMES} frames are right`);
  }

  const classOneOf = (frame: Uint8Array): string => {
    const { order, codedBits } = codec.layoutOf(frame, 0);
    return order
      .slice(0, codedBits)
      .map((position) => (position < 8 * frameBytes ? bitAt(frame, position) : 0))
      .join('');
  };
  const countRight = (frameAt: (period: number) => Uint8Array | undefined): number =>
    frames.filter((frame, period) => classOneOf(frame) === classOneOf(frameAt(period) ?? new Uint8Array(frameBytes)))
      .length;
  for (const noise of NOISES) {
    const random = new Random(1);
    const signed = theirs.map(({ frameNumber, bits }) => ({
      frameNumber,
      bits: random.soften(bits, noise).map((soft) => Math.max(-127, 127 - soft)),
    }));
    const ours = decoded(codec, signed, { settings, format: BitFormat.Signed });
    const output = peer(
      'decode',
      codec,
      FRAMES,
      signed.map(({ bits }) => dataOf(bits)),
    );
    const right = countRight((period) => ours.get(period));
    const rightThere = countRight((period) => output.subarray(period * frameBytes, (period + 1) * frameBytes));
    const holds = rightThere > FRAMES / 2 && right >= rightThere - MOST_EXTRA_LOSS * FRAMES;
    check(
      `${name}, noise ${noise}`,
      holds,
      `class 1 is right in ${right} frames, and in ${rightThere} of libosmocoding`,
    );
  }
}

/** Flips each bit of a SID in turn. The bits that end its being a SID are the code word. */
function checkCodeWord(codec: ClassicCodec): void {
  const sid = randomClassicVoice(codec, 2).noise();
  const first = codec.signature === null ? 0 : SIGNATURE_BITS;
  const positions = Array.from({ length: 8 * codec.frameBytes - first }, (_, bit) => first + bit);
  const flipped = positions.map((position) => {
    const frame = sid.slice();
    setBit(frame, position, 1 - bitAt(sid, position));
    return frame;
  });
  const isStillSid = peer('sid', codec, flipped.length, flipped);
  const theirs = positions.filter((_, index) => isStillSid[index] === 0);
  const holds = theirs.join() === codec.layouts[0].codeWordPositions.join();
  check(`${codec.name}, SID code word`, holds, `${theirs.length} bits in libosmocodec`);
}

try {
  const source = fileURLToPath(new URL('check-classic/peer.c', import.meta.url));
  execFileSync('gcc', ['-w', '-o', program, source, '-losmocoding', '-losmocodec'], { stdio: 'inherit' });
  for (const codec of CLASSIC_CODECS) {
    checkCoding(codec);
    if (codec === ENHANCED) console.log(`left out ${codec.name}, SID code word: libosmocodec has it only from 1.9`);
    else checkCodeWord(codec);
  }
} finally {
  rmSync(folder, { recursive: true });
}
