// Single parts of the kernel, as assembly/probes.ts offers them.
import type { Cipher } from '../../events';
import type { Rate } from '../../frame';
import { STORED_BURST, STORED_PERIOD, WINDOW_SIZE } from '../geometry';
import { type Content, RateId, SETTINGS_SIZE } from '../kernel/exchange';
import { writeTrellis } from '../kernel/tables/runs';
import { TableWriter } from '../kernel/tables/table-writer';
import type { Trellis } from '../kernel/tables/trellis';
import { kernel } from '../kernel/wasm';
import { writeSettings } from '../kernel/write-settings';

type Probes = Record<string, (...values: number[]) => number>;

const probes = kernel().exports as unknown as Probes;
const TRELLIS_BYTES = 8192;

function load(bytes: Uint8Array): number {
  const address = kernel().allocate(bytes.length);
  kernel().bytes.set(bytes, address);
  return address;
}

const bytesAt = (address: number, length: number): Uint8Array => kernel().bytes.slice(address, address + length);
const wordsAt = (address: number, count: number): Int32Array => new Int32Array(bytesAt(address, 4 * count).buffer);

/** Decodes one code from `window`. `shift` moves every position, for sub-channel 1. */
export class TrellisProbe {
  private readonly windowAddress = kernel().allocate(WINDOW_SIZE);
  readonly window = new Int8Array(kernel().bytes.buffer, this.windowAddress, WINDOW_SIZE);
  private readonly address = kernel().allocate(TRELLIS_BYTES);
  private readonly trellis: number;

  constructor(
    trellis: Trellis,
    private readonly shift: number,
  ) {
    const writer = new TableWriter(this.address);
    this.trellis = writeTrellis(writer, trellis);
    kernel()
      .bytes.subarray(this.address, this.address + TRELLIS_BYTES)
      .set(writer.image());
  }

  get outcome() {
    const [observed, errors, errorWeight, data, burstErrors] = wordsAt(probes.lastOutcome(), 5);
    return { observed, errors, errorWeight, data: bytesAt(data, 32), burstErrors: bytesAt(burstErrors, 16) };
  }

  follow(): boolean {
    return probes.follow(this.trellis, this.windowAddress + this.shift, probes.lastOutcome()) === 1;
  }

  search(): void {
    probes.search(this.trellis, this.windowAddress + this.shift, probes.lastOutcome());
  }

  /** The soft bits of the last search, by a worth for each magnitude. */
  weigh(worths: Float64Array): number {
    probes.countMagnitudes(this.trellis);
    return probes.weighMagnitudes(load(new Uint8Array(worths.buffer)));
  }
}

/** Gives a frame's keystream as a stored burst, with 0xff for a one. */
export function kernelKeystream(cipher: Cipher, uplink: boolean): (frameNumber: number) => Uint8Array {
  const settings = kernel().allocate(SETTINGS_SIZE);
  writeSettings(kernel(), settings, { rate: null, multiRate: null, cipher });
  const decipherer = probes.createDecipherer(settings, Number(uplink));
  return (frameNumber) => {
    const burst = kernel().allocate(STORED_BURST);
    probes.decipher(decipherer, frameNumber, burst);
    return bytesAt(burst, STORED_BURST);
  };
}

/** What the even (0) or odd half of a stored period holds. */
export function classifyHalf(
  rate: Rate,
  side: number,
  period: Int8Array,
): { content: Content; index: number; errors: number } {
  const soft = load(new Uint8Array(period.buffer, 0, STORED_PERIOD));
  const half = probes.classifyHalf(rate === 'full' ? RateId.Full : RateId.Half, side, soft);
  const [content, index] = wordsAt(half, 2);
  return { content, index, errors: probes.errorsOfHalf(half) };
}
