// Each target mutates an input and gives it to the product. It may fail only with the error that is meant for users.
import { gzipSync } from 'node:zlib';
import { CaptureError } from '../../capture/errors';
import { burstRecord, fields, join } from '../../capture/testing/blocks';
import { compressedSample, pcapngOf, pcapOf, pipeOf, sourcesOf } from '../../capture/testing/captures';
import { DEFAULT_OPTIONS } from '../../correlator/options';
import { openCapture } from '../../engine/open-capture';
import { BLANK_PROFILE, withLchanOverride, withStreamOverride } from '../../engine/profile/edit-profile';
import { parseProfile } from '../../engine/profile/parse-profile';
import { ProfileError } from '../../engine/profile/profile-error';
import { QUERIES } from '../../engine/queries';
import { warningsOf } from '../../engine/report/report';
import { toPcap } from '../../samples/builder/build-capture';
import { BOMBS } from './bombs';
import type { Corpus } from './corpus';
import type { Dice } from './dice';
import { exercise, FILTERS, TASK } from './exercise';
import { FLOODS } from './floods';
import { mutatedBytes, mutatedPackets, mutatedText } from './mutations';

type Target = (dice: Dice, corpus: Corpus) => Promise<void>;

const FEW_PACKETS = 40;

const PROFILE = `{ "version": 1, "rules": { "rtp-loss": "off" }, /* a comment */ "tolerances": { "lateMs": 60, "lossRun": 3 },
  "ports": { "trxd": [5702], "osmux": [1984] }, // another
  "streams": [{ "source": "127.0.0.1", "direction": "uplink", "codec": "AMR-WB", "codecSet": [6.6] }, { "ssrc": "0x1f" }],
  "lchans": [{ "timeslot": 2, "rate": "half", "codecSet": [4.75, 12.2], "key": "A5/3:0123456789abcdef" }] }`;
const PROFILE_WORDS = [...'{}[],:"\\0179 \n\ufeff\0', '//', '/*', 'null', '1e999', '-', '"__proto__":'];

const FILTER_WORDS = [...'(){}[]"\'\\!&|.:/-,09 ', '==', ' in ', ' not ', '..', 'rtp', 'ip.src', '::1', '1e999'];

async function tolerating(expected: new (...parts: never[]) => Error, job: () => unknown): Promise<void> {
  try {
    await job();
  } catch (error) {
    if (!(error instanceof expected)) throw error;
  }
}

function everyPcapngBlock(dice: Dice): Uint8Array {
  const end = fields(dice.pick([true, false]));
  return join(
    end.section(),
    end.interface(1, 96, end.option(9, [9]), end.option(14, end.u64(5))),
    end.packet(0, 1n, [1, 2, 3], end.option(1, 'comment'), end.option(4, end.u64(2))),
    end.simplePacket(2, [1, 2]),
    end.obsoletePacket(0, 1, 2n, [1]),
    end.statistics(0, end.option(5, end.u64(7))),
  );
}

const containers: Target = async (dice, corpus) => {
  const packets = await corpus.packets(dice, FEW_PACKETS);
  const file = dice.pick([
    () => pcapOf(packets),
    () => pcapngOf(packets),
    () => everyPcapngBlock(dice),
    () => join(...packets.map((_, frameNumber) => burstRecord([0, 0, 0, frameNumber], 1))),
    () => gzipSync(pcapOf(packets)),
    () => compressedSample('zst'),
    () => compressedSample('lz4'),
  ])();
  const bytes = mutatedBytes(file, dice);
  const inputs = dice.pick([[bytes], [pipeOf(bytes, dice.size(4096))], [bytes, file]]);
  await tolerating(CaptureError, async () => exercise(await openCapture(sourcesOf(inputs), DEFAULT_OPTIONS), dice));
};

const packets: Target = async (dice, corpus) => {
  const file = pcapngOf(mutatedPackets(await corpus.packets(dice), dice));
  await exercise(await openCapture(sourcesOf(file), DEFAULT_OPTIONS), dice);
};

const profile: Target = async (dice, corpus) => {
  const text = mutatedText(dice.pick([PROFILE, BLANK_PROFILE]), PROFILE_WORDS, dice);
  let options = DEFAULT_OPTIONS;
  await tolerating(ProfileError, () => {
    options = parseProfile(text);
  });
  if (options === DEFAULT_OPTIONS) return;
  // What can be read must stay readable after an edit, and be fit to analyse with.
  parseProfile(withStreamOverride(withLchanOverride(text, { timeslot: 2, rate: 'full' }), { ssrc: 1, codec: 'AMR' }));
  await exercise(await openCapture(sourcesOf(pcapngOf(await corpus.packets(dice))), options), dice);
};

const filter: Target = async (dice, corpus) => {
  const text = mutatedText(dice.pick(FILTERS), FILTER_WORDS, dice);
  const open = await openCapture(sourcesOf(pcapngOf(await corpus.packets(dice, FEW_PACKETS))), DEFAULT_OPTIONS);
  const caret = { text, offset: dice.below(text.length + 1) };
  QUERIES.filterCompletions(open, caret);
  QUERIES.filterHelp(open, caret);
  if (!(await QUERIES.checkFilter(open, { text }))) await QUERIES.countPackets(open, { filter: text }, TASK);
};

const bombs: Target = async (dice) => {
  const { summary } = await openCapture(sourcesOf(BOMBS[dice.seed % BOMBS.length]()), DEFAULT_OPTIONS);
  if (!summary.truncated) throw new Error('No limit ended the bomb.');
};

const floods: Target = async (dice) => {
  const { frames, warning } = FLOODS[dice.seed % FLOODS.length];
  const open = await openCapture(sourcesOf(toPcap(frames())), DEFAULT_OPTIONS);
  const warnings = warningsOf(open).join(' ');
  if (warning && !warnings.includes(warning)) throw new Error(`No warning speaks of ${warning}.`);
  await exercise(open, dice);
};

export const MUTATING_TARGETS = { containers, packets, profile, filter };
export const TARGETS = { ...MUTATING_TARGETS, bombs, floods };

export type TargetName = keyof typeof TARGETS;
