// Holds the decoders against outside test vectors.
// usage: check-vectors.ts DIR   (with amr-dtx-frames.json, tch-ahs-bursts.json and nokia-trau-amr-payloads.json)
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fingerprintOf } from '../dissectors/amr/fingerprint';
import { NARROWBAND } from '../dissectors/amr/modes';
import { AmrPayload, frameKindOf, PayloadFault } from '../dissectors/amr/payload';
import { BitFormat } from '../dissectors/events';
import { KIND_NAMES, type Rate } from '../dissectors/frame';
import { TRAINING_SEQUENCES } from '../dissectors/um/burst';
import { bitsOf } from '../dissectors/um/coding/bits';
import { interleavingOf } from '../dissectors/um/coding/interleaving';
import type { EncodedBurst } from '../dissectors/um/encoder';
import { BURST_BITS, STORED_PERIOD, TRAINING_BITS, TRAINING_START } from '../dissectors/um/geometry';
import { Content } from '../dissectors/um/kernel/exchange';
import { burstsPerPeriod, frameNumberOf } from '../dissectors/um/multiframe';
import { classifyHalf } from '../dissectors/um/testing/probes';
import { receive } from '../dissectors/um/testing/receive';

interface DtxBlock {
  channel: string;
  kind: string;
  modeId: number | null;
  markerBitErrors: number;
  origin: string;
  bits: string;
}

interface DtxBursts {
  channel: string;
  kind: string;
  sidPayloadHex: string;
  bursts: string[];
  softBits: string[];
}

interface HalfRateCase {
  name: string;
  bursts: { fn: number; bits: string }[];
  kind: string;
  frameType?: number;
  frameHex?: string;
  lapdmHex?: string;
}

interface Payload {
  kind: string;
  frameType: number;
  cmr: number;
  octetAligned: string;
  bandwidthEfficient: string;
}

/** By kind: the half of the block, even (0) or odd, that shows it, and what that holds. */
const BLOCK_MARKS: Record<string, [half: number, content: Content]> = {
  AFS_SID_FIRST: [0, Content.Marker],
  AFS_SID_UPDATE: [1, Content.Marker],
  AFS_ONSET: [1, Content.RepeatedInBand],
  AHS_SID_UPDATE: [0, Content.InverseMarker],
  AHS_SID_FIRST_P1: [0, Content.Marker],
  AHS_SID_FIRST_P2: [0, Content.RepeatedInBand],
  AHS_ONSET: [1, Content.RepeatedInBand],
};
const SIDE_BITS = 58;

function check(name: string, found: unknown, expected: unknown): void {
  const [foundText, expectedText] = [found, expected].map((value) => JSON.stringify(value));
  if (foundText === expectedText) return console.log(`ok      ${name}: ${foundText}`);
  console.log(`DIFFERS ${name}: ${foundText}, expected ${expectedText}`);
  process.exitCode = 1;
}

const rateOf = (channel: string): Rate => (channel === 'TCH/AFS' ? 'full' : 'half');
const hexOf = (bytes: Uint8Array, length: number): string => Buffer.from(bytes.subarray(0, length)).toString('hex');

function checkBlock({ channel, kind, modeId, markerBitErrors, origin, bits }: DtxBlock): void {
  // These spread an inhibit over 456 positions, of which a half-rate frame has 228.
  if (origin === 'hand-written') return console.log(`left out ${kind}: hand-written`);
  const rate = rateOf(channel);
  const [side, content] = BLOCK_MARKS[kind];
  const period = new Int8Array(STORED_PERIOD);
  interleavingOf(rate).speech.forEach((position, bit) => {
    if (Math.floor(position / STORED_PERIOD) === side) {
      period[position % STORED_PERIOD] = bits[bit] === '1' ? -1 : 1;
    }
  });
  const half = classifyHalf(rate, side, period);
  const found = {
    recognised: half.content === content,
    errors: half.errors,
    index: modeId === null ? null : half.index,
  };
  check(`${kind} block`, found, { recognised: true, errors: markerBitErrors, index: modeId });
}

/** Puts 116 signed soft bits around a training sequence. */
function normalBurst(rate: Rate, soft: Uint8Array, index: number): EncodedBurst {
  const bits = new Uint8Array(BURST_BITS);
  bits.set(soft.subarray(0, SIDE_BITS), TRAINING_START - SIDE_BITS);
  bits.set(signed(TRAINING_SEQUENCES[0]), TRAINING_START);
  bits.set(soft.subarray(SIDE_BITS), TRAINING_START + TRAINING_BITS);
  const perPeriod = burstsPerPeriod(rate);
  return { frameNumber: frameNumberOf(Math.floor(index / perPeriod), rate, 0, index % perPeriod), bits };
}

function signed(bits: Uint8Array): Uint8Array {
  return bits.map((bit) => (bit ? -127 : 127));
}

function checkUpdate({ channel, kind, sidPayloadHex, bursts, softBits }: DtxBursts): void {
  const rate = rateOf(channel);
  const forms = {
    hard: bursts.map((text) => signed(bitsOf(text))),
    soft: softBits.map((hex) => Buffer.from(hex, 'hex')),
  };
  for (const [form, payloads] of Object.entries(forms)) {
    const [period] = receive(
      payloads.map((soft, index) => normalBurst(rate, soft, index)),
      { format: BitFormat.Signed },
    );
    const found = period && [period.rate, KIND_NAMES[period.kind], hexOf(period.bits, sidPayloadHex.length / 2)];
    check(`${kind} from ${form} bits, blind`, found, [rate, 'sid_update', sidPayloadHex]);
  }
}

function checkHalfRate({ name, bursts, kind, frameType, frameHex, lapdmHex }: HalfRateCase): void {
  const received = bursts.map(({ fn, bits }) => ({ frameNumber: fn, bits: bitsOf(bits) }));
  const multiRate = { codecSet: [0, 4], startIndex: 0 };
  const links = { signalled: { settings: { rate: 'half' as const, multiRate, cipher: null } }, blind: {} };
  for (const [how, link] of Object.entries(links)) {
    const periods = receive(received, { timeslot: 6, uplink: false, ...link });
    const period = periods.find((each) => KIND_NAMES[each.kind] === kind);
    // A stored frame starts with a header byte.
    const expected = lapdmHex ?? frameHex?.slice(2) ?? '';
    const found = period && { mode: lapdmHex ? undefined : period.mode, bits: hexOf(period.bits, expected.length / 2) };
    check(`${name}, ${how}`, found, { mode: frameType, bits: expected });
  }
}

function checkPayload({ kind, frameType, cmr, octetAligned, bandwidthEfficient }: Payload, index: number): void {
  const [first, second] = [octetAligned, bandwidthEfficient].map((hex, packing) => {
    const bytes = Buffer.from(hex, 'hex');
    const payload = new AmrPayload();
    const fault = payload.parse(bytes, 0, bytes.length, NARROWBAND, packing === 0);
    const [type] = payload.frameTypes;
    const [offset] = payload.bitOffsets;
    const foundKind = KIND_NAMES[frameKindOf(NARROWBAND, type, payload.good[0] === 1, bytes, offset)];
    return { fields: [foundKind, type, payload.cmr, fault], bits: fingerprintOf(NARROWBAND, type, bytes, offset) };
  });
  const fields = [kind, frameType, cmr, PayloadFault.None];
  check(
    `payload ${index + 1} in both packings`,
    [first.fields, second.fields, first.bits === second.bits],
    [fields, fields, true],
  );
}

function checkFolder(folder: string): void {
  const read = <T>(name: string): T => JSON.parse(readFileSync(join(folder, name), 'utf8')) as T;
  const dtx = read<{ blocks: DtxBlock[]; bursts: DtxBursts[] }>('amr-dtx-frames.json');
  dtx.blocks.forEach(checkBlock);
  dtx.bursts.forEach(checkUpdate);
  read<{ cases: HalfRateCase[] }>('tch-ahs-bursts.json').cases.forEach(checkHalfRate);
  read<{ frames: Payload[] }>('nokia-trau-amr-payloads.json').frames.forEach(checkPayload);
}

if (process.argv.length === 3) checkFolder(process.argv[2]);
else {
  console.error('usage: check-vectors.ts DIR');
  process.exitCode = 2;
}
