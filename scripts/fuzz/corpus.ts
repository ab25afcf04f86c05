import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { read } from '../../capture/testing/captures';
import type { PcapngPacket } from '../../capture/write-pcapng';
import { buildFrames, toPcap } from '../../samples/builder/build-capture';
import type { Dice } from './dice';

const SAMPLES = new URL('../../samples/', import.meta.url);
/** Enough for a call's set-up, a talk-spurt and a pause. */
const MOST_PACKETS = 3000;
const SCRIPT = 'talk 30, pause 20, facch, pause 9, talk 12, pause 3';

/** Captures to mutate: the given files, or else the samples and a call over Osmux, which no sample has. */
export class Corpus {
  private readonly loaders: (() => Uint8Array)[];
  private readonly loaded = new Map<() => Uint8Array, PcapngPacket[]>();

  constructor(files: readonly string[]) {
    const samples = readdirSync(SAMPLES)
      .filter((name) => name.endsWith('.gz'))
      .sort()
      .map((name) => fileURLToPath(new URL(name, SAMPLES)));
    this.loaders = (files.length > 0 ? files : samples).map((path) => () => readFileSync(path));
    if (files.length > 0) return;
    this.loaders.push(() =>
      toPcap(buildFrames([{ rate: 'half', uplink: SCRIPT, downlink: SCRIPT, sources: ['rsl', 'gsmtap', 'osmux'] }])),
    );
  }

  /** The start of one capture. */
  async packets(dice: Dice, most = MOST_PACKETS): Promise<PcapngPacket[]> {
    const load = dice.pick(this.loaders);
    const packets =
      this.loaded.get(load) ?? (await read(load(), { keepPackets: false })).packets.slice(0, MOST_PACKETS);
    this.loaded.set(load, packets);
    return packets.slice(0, dice.pick([most, dice.size(most)]));
  }
}
