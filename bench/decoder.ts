// Our channel decoder beside libosmocoding's, on one thread and on the same noisy speech frames.
// Ours is timed as the whole receiver, from 148-bit bursts, with its search for training sequences and DTX frames.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { NARROWBAND } from '../dissectors/amr/modes';
import { BitFormat } from '../dissectors/events';
import { FrameKind, type Rate } from '../dissectors/frame';
import { burstPositionOf } from '../dissectors/um/burst';
import { unpackBits } from '../dissectors/um/coding/bits';
import { SPEECH_CODINGS } from '../dissectors/um/coding/codes';
import { ChannelEncoder } from '../dissectors/um/encoder';
import { BURST_BITS, DATA_BITS, TRAINING_BITS, TRAINING_START } from '../dissectors/um/geometry';
import { TimeslotReceiver } from '../dissectors/um/receiver';
import { createBurst } from '../dissectors/um/testing/burst';
import { Random } from '../dissectors/um/testing/random';
import type { AirPeriod } from '../dissectors/um/types';

export interface DecoderScore {
  /** CPU time. */
  readonly seconds: number;
  readonly framesPerSecond: number;
  /** Frames that were not delivered, or were delivered with a wrong bit among those that the CRC covers. */
  readonly lost: number;
}

export interface DecoderComparison {
  readonly name: string;
  readonly frames: number;
  readonly ours: DecoderScore;
  /** Null without a C compiler or libosmocoding. */
  readonly peer: DecoderScore | null;
}

interface Load {
  readonly rate: Rate;
  readonly mode: number;
  readonly frames: readonly Uint8Array[];
  readonly frameNumbers: readonly number[];
  /** The bursts in a row, on the scale of TRXD. */
  readonly soft: Uint8Array;
}

/** By mode: the deviation of the noise, with the signal at ±1, at which about one frame in a hundred is lost. */
const NOISE: Readonly<Record<Rate, readonly number[]>> = {
  full: [1.05, 0.98, 0.95, 0.88, 0.86, 0.82, 0.72, 0.68],
  half: [0.74, 0.68, 0.65, 0.6, 0.55, 0.52],
};
/** Each side repeats a load for this long, and its fastest pass counts. Ours is still being compiled in the first ones. */
const TRIAL_SECONDS = 0.25;
/** The sides take turns, as a shared machine may be slow for longer than a trial. */
const TRIALS = 4;
/** A flag that says whether the frame decoded, then its bits: as decoder-peer.c writes them. */
const RESULT_BYTES = 32;
const PEER_SOURCE = fileURLToPath(new URL('decoder-peer.c', import.meta.url));
const PEER_LACKS_LIBRARY = 3;

function createLoad(rate: Rate, mode: number, count: number): Load {
  const random = new Random(mode);
  const encoder = new ChannelEncoder({ rate, timeslot: 0, subchannel: 0, trainingSequence: 0 });
  const frames = Array.from({ length: count }, () => random.packedBits(NARROWBAND.frameBits[mode]));
  frames.forEach((frame, period) => encoder.speech(period, mode, frame, 0));
  const bursts = encoder.bursts();
  const soft = new Uint8Array(bursts.length * BURST_BITS);
  bursts.forEach(({ bits }, index) => soft.set(random.soften(bits, NOISE[rate][mode]), index * BURST_BITS));
  return { rate, mode, frames, frameNumbers: bursts.map((burst) => burst.frameNumber), soft };
}

function scoreOf({ rate, mode, frames }: Load, results: Uint8Array, seconds: number): DecoderScore {
  const { protectedBits } = SPEECH_CODINGS[rate][mode];
  const protectedPart = (frame: Uint8Array): string => unpackBits(frame, protectedBits).join('');
  const isLost = (frame: Uint8Array, index: number): boolean => {
    const result = results.subarray(index * RESULT_BYTES);
    return result[0] === 0 || protectedPart(result.subarray(1)) !== protectedPart(frame);
  };
  return { seconds, framesPerSecond: frames.length / seconds, lost: frames.filter(isLost).length };
}

function timeOurPass({ rate, mode, frameNumbers, soft }: Load, results: Uint8Array): number {
  const period = (report: AirPeriod): void => {
    if (report.kind !== FrameKind.Speech) return;
    results[report.period * RESULT_BYTES] = 1;
    results.set(report.bits, report.period * RESULT_BYTES + 1);
  };
  const burst = createBurst({ bytes: soft, format: BitFormat.Unsigned });
  const start = process.cpuUsage();
  const receiver = new TimeslotReceiver(0, true, { period });
  receiver.configure(0, { rate, multiRate: { codecSet: [mode], startIndex: 0 }, cipher: null });
  for (let index = 0; index < frameNumbers.length; index++) {
    burst.start = index * BURST_BITS;
    if (receiver.collect(burst, frameNumbers[index])) receiver.handOver();
  }
  receiver.finish();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

function measureOurs(load: Load): DecoderScore {
  // The period after the last frame may pass for one, and a report's bits are longer than a result.
  const results = new Uint8Array((load.frames.length + 3) * RESULT_BYTES);
  let fastest = Infinity;
  for (let spent = 0; spent < TRIAL_SECONDS;) {
    const seconds = timeOurPass(load, results);
    fastest = Math.min(fastest, seconds);
    spent += seconds;
  }
  return scoreOf(load, results, fastest);
}

/** The data bits and stealing flags of each burst, signed as osmo-bts-trx signs them. */
function peerInputOf({ frameNumbers, soft }: Load): Int8Array {
  const positions = Array.from({ length: DATA_BITS }, (_, bit) => burstPositionOf(bit));
  positions.splice(DATA_BITS / 2, 0, TRAINING_START - 1, TRAINING_START + TRAINING_BITS);
  return new Int8Array(frameNumbers.length * positions.length).map((_, index) => {
    const burst = Math.floor(index / positions.length);
    return Math.max(-127, 127 - soft[burst * BURST_BITS + positions[index % positions.length]]);
  });
}

function measurePeer(program: string, load: Load): DecoderScore | null {
  const flags = [load.rate, load.mode, load.frames.length, TRIAL_SECONDS].map(String);
  const { status, stdout } = spawnSync(program, flags, { input: peerInputOf(load), maxBuffer: Infinity });
  if (status === PEER_LACKS_LIBRARY) return null;
  if (status !== 0) throw new Error(`libosmocoding's driver ended with status ${status}.`);
  return scoreOf(load, stdout.subarray(Float64Array.BYTES_PER_ELEMENT), stdout.readDoubleLE());
}

function fastestOf(scores: readonly DecoderScore[]): DecoderScore {
  return scores.reduce((fastest, score) => (score.seconds < fastest.seconds ? score : fastest));
}

/** One comparison for each mode of each rate. */
export function compareDecoders(framesPerMode: number = 5000): DecoderComparison[] {
  const folder = mkdtempSync(join(tmpdir(), 'dtxscope-decoder-'));
  try {
    const program = join(folder, 'decoder-peer');
    const hasPeer = spawnSync('cc', ['-O2', '-o', program, PEER_SOURCE, '-ldl']).status === 0;
    return (['full', 'half'] as const).flatMap((rate) =>
      NOISE[rate].map((_, mode) => {
        const load = createLoad(rate, mode, framesPerMode);
        const name = `TCH/${rate === 'full' ? 'AFS' : 'AHS'} ${NARROWBAND.modeNames[mode]}`;
        const trials = Array.from({ length: TRIALS }, () => ({
          ours: measureOurs(load),
          peer: hasPeer ? measurePeer(program, load) : null,
        }));
        const ours = fastestOf(trials.map((trial) => trial.ours));
        const ofPeer = trials.flatMap(({ peer }) => peer ?? []);
        return { name, frames: framesPerMode, ours, peer: ofPeer.length > 0 ? fastestOf(ofPeer) : null };
      }),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
