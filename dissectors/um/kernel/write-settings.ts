import type { Cipher, MultiRate } from '../../events';
import { NO_MODE } from '../../frame';
import { schedulesOf } from '../cipher/kasumi';
import { isSupportedCipher } from '../cipher/keystream';
import type { ReceiverSettings } from '../types';
import { codecIdOf } from './codec-ids';
import { IN_BAND_INDICES, LONGEST_KEY, RateId, SettingsWord } from './exchange';
import type { Kernel } from './wasm';

const RATE_IDS = { full: RateId.Full, half: RateId.Half };

function writeCodecSet(words: Int32Array, { codecSet, startIndex }: MultiRate): void {
  words[SettingsWord.SetSize] = codecSet.length;
  words[SettingsWord.StartIndex] = startIndex;
  for (let index = 0; index < IN_BAND_INDICES; index++) {
    words[SettingsWord.SetModes] |= (codecSet.at(index) ?? NO_MODE) << (8 * index);
  }
  for (const mode of codecSet) words[SettingsWord.SetMembers] |= 1 << mode;
}

function writeCipher(words: Int32Array, cipher: Cipher): void {
  const { algorithm, key } = cipher;
  words[SettingsWord.Algorithm] = algorithm;
  words[SettingsWord.KeyLength] = key.length;
  new Uint8Array(words.buffer, 4 * SettingsWord.Key).set(key.subarray(0, LONGEST_KEY));
  if (!isSupportedCipher(cipher)) return;
  words[SettingsWord.IsCipherSupported] = 1;
  if (algorithm !== 1) new Uint16Array(words.buffer, 4 * SettingsWord.KasumiSchedules).set(schedulesOf(key).flat(2));
}

/** Writes a `Settings` of assembly/settings.ts. */
export function writeSettings(
  kernel: Kernel,
  address: number,
  { rate, codec, multiRate, cipher }: ReceiverSettings,
): void {
  const words = new Int32Array(SettingsWord.Count);
  words[SettingsWord.Rate] = rate ? RATE_IDS[rate] : RateId.Unknown;
  words[SettingsWord.Codec] = codecIdOf(codec);
  if (multiRate) writeCodecSet(words, multiRate);
  if (cipher) writeCipher(words, cipher);
  kernel.words.set(words, address >> 2);
}
