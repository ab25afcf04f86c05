// Each part writes its loads, measures, and yields rows of the results.

import { statSync } from 'node:fs';
import { analyze, filters, onOneThread, pcapNgParser, tsharkStreams, twiceAtOnce, watch } from './commands';
import { compareDecoders } from './decoder';
import { copyGzipped, writeFadingLoad, writeSiteLoad } from './field-loads';
import { filterOpenCapture } from './filter';
import { copyAsPcapng, writeBurstLoad, writeRtpLoad, writeTrxdLoad } from './loads';
import { compare, type Cost, demand, type Row, secondsText } from './measure';
import { dropToFindings, panAndZoom, reachLastPacket } from './window';

type PathOf = (file: string) => string;

const CALLS = 100;
const SECONDS = 180;
const SITE_CALLS = 750;
const WATCHED_SECONDS = 18;
/** Three minutes, in which nearly every frame needs a search. */
const LONG_BURSTS = { carriers: 96, turns: 12, errorRate: 0.02 };
const FILTER = 'rtp.marker == 1';
const KEY = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8);
const TRAILER_BYTES = 4100;

function millions(count: number): string {
  return `${(count / 1e6).toFixed(2)} million`;
}

function times(ratio: number): string {
  return `${ratio.toFixed(ratio < 2 ? 2 : 1)} ×`;
}

/** `least` is the speed to reach, as a multiple of the peer's. */
function speedRow(work: string, ours: Pick<Cost, 'seconds'>, peerName: string, peer: Cost, least: number | null): Row {
  const ratio = peer.seconds / ours.seconds;
  return {
    work,
    ours: secondsText(ours.seconds),
    peer: `${peerName} ${secondsText(peer.seconds)}`,
    ratio: `${times(ratio)} the speed`,
    target: least === null ? '' : `${least} ×`,
    isMet: least === null ? null : ratio >= least,
  };
}

/** `most` is the time allowed, as a multiple of the base's. */
function timeRow(work: string, seconds: number, baseName: string, baseSeconds: number, most: number): Row {
  const ratio = seconds / baseSeconds;
  const peer = `${baseName} ${secondsText(baseSeconds)}`;
  return {
    work,
    ours: secondsText(seconds),
    peer,
    ratio: `${times(ratio)} the time`,
    target: `at most ${most} ×`,
    isMet: ratio <= most,
  };
}

function* site(pathOf: PathOf): Generator<Row> {
  const load = writeSiteLoad(pathOf('site.pcap'), SITE_CALLS);
  const gzipped = copyGzipped(load, pathOf('site.pcap.gz'));
  const half = writeSiteLoad(pathOf('half-site.pcap'), SITE_CALLS / 2);
  const bridged = writeSiteLoad(pathOf('bridged-site.pcap'), SITE_CALLS, { hasBridge: true });
  const [ours, tshark, oursGzipped, tsharkGzipped, oursBridged, tsharkBridged, halves] = compare(
    ...[load, gzipped, bridged].flatMap((each) => [analyze(each), tsharkStreams(each)]),
    twiceAtOnce(analyze(half)),
  );
  yield speedRow(
    `\`analyze\`, a site of ${SITE_CALLS} calls, ${millions(load.packets)} packets`,
    ours,
    'tshark',
    tshark,
    10,
  );
  yield speedRow('The same, gzipped', oursGzipped, 'tshark', tsharkGzipped, 7);
  yield speedRow('The same on a bridge, with each packet twice', oursBridged, 'tshark', tsharkBridged, null);
  yield speedRow('Half the calls, in two processes at once', halves, 'the site in one', ours, null);
  const [own, peer] = [ours, tshark].map(({ mebibytes }) => `${Math.round(mebibytes)} MiB`);
  const ratio = `${times(ours.mebibytes / tshark.mebibytes)} the memory`;
  yield { work: 'Peak memory on the site', ours: own, peer: `tshark ${peer}`, ratio, target: '', isMet: null };
}

function* fading(pathOf: PathOf): Generator<Row> {
  const load = writeFadingLoad(pathOf('fading.pcap'), CALLS, WATCHED_SECONDS);
  const [ours, tshark, watched] = compare(analyze(load), tsharkStreams(load), watch(load));
  yield speedRow(`\`analyze\`, fading TRXD with RTP, ${millions(load.packets)} packets`, ours, 'tshark', tshark, 4);
  yield speedRow(
    `\`watch\` of the same, ${CALLS} calls at once`,
    watched,
    'real time',
    { seconds: WATCHED_SECONDS, mebibytes: 0 },
    10,
  );
}

async function* rtp(pathOf: PathOf): AsyncGenerator<Row> {
  const load = writeRtpLoad(pathOf('rtp.pcap'), CALLS, SECONDS);
  const [ours, tshark] = compare(analyze(load), tsharkStreams(load));
  yield speedRow(`\`analyze\`, ${millions(load.packets)} RTP packets`, ours, 'tshark', tshark, 10);

  const pcapng = await copyAsPcapng(load, pathOf('rtp.pcapng'));
  const [analysis, counting] = compare(analyze(pcapng), pcapNgParser(pcapng));
  yield speedRow('The same as pcapng', analysis, 'pcap-ng-parser, only counting,', counting, null);
}

function* bursts(pathOf: PathOf): Generator<Row> {
  const load = writeBurstLoad(pathOf('bursts.pcap'), 300);
  const [ours, tshark] = compare(analyze(load), tsharkStreams(load, 0));
  yield speedRow(`\`analyze\`, ${millions(load.packets)} bursts`, ours, 'tshark', tshark, 4);

  const { carriers, turns, errorRate } = LONG_BURSTS;
  const long = writeBurstLoad(pathOf('long-bursts.pcap'), carriers, turns, errorRate);
  const [helped, alone] = compare(analyze(long), onOneThread(analyze(long)));
  yield speedRow(`\`analyze\`, ${millions(long.packets)} noisy bursts`, helped, 'on one thread', alone, null);
}

function* decoder(): Generator<Row> {
  const results = compareDecoders().map(({ name, ours, peer }) => {
    if (peer === null) throw new Error("The decoder's peer needs a C compiler and libosmocoding.");
    return { name, ours, peer, ratio: ours.framesPerSecond / peer.framesPerSecond };
  });
  for (const rate of ['TCH/AFS', 'TCH/AHS']) {
    const modes = results.filter(({ name }) => name.startsWith(rate));
    const [worst] = modes.toSorted((first, second) => first.ratio - second.ratio);
    const [ours, peer] = (['ours', 'peer'] as const).map((side) => {
      const lost = modes.reduce((sum, mode) => sum + mode[side].lost, 0);
      return `${Math.round(worst[side].framesPerSecond / 1000)},000 frames/s; ${lost} lost in all modes`;
    });
    yield {
      work: `Decoder on noisy soft bits, ${worst.name} (the mode with the lowest ratio)`,
      ours,
      peer: `libosmocoding ${peer}`,
      ratio: `${times(worst.ratio)} the speed`,
      target: '1 ×, losing no more in any mode',
      isMet: worst.ratio > 1 && modes.every((mode) => mode.ours.lost <= mode.peer.lost),
    };
  }
}

function* ciphers(pathOf: PathOf): Generator<Row> {
  const algorithms = [1, 3];
  const ciphered = algorithms.map((algorithm) =>
    writeTrxdLoad(pathOf(`a5-${algorithm}.pcap`), { algorithm, key: KEY }),
  );
  const [clear, ...costs] = compare(analyze(writeTrxdLoad(pathOf('clear.pcap'))), ...ciphered.map(analyze));
  for (const [index, algorithm] of algorithms.entries()) {
    yield speedRow(
      `TRXD with A5/${algorithm}, ${millions(ciphered[index].packets)} packets`,
      costs[index],
      'in clear',
      clear,
      0.5,
    );
  }
}

function* scale(pathOf: PathOf): Generator<Row> {
  const long = writeRtpLoad(pathOf('long.pcap'), CALLS, 10 * SECONDS);
  const wide = writeRtpLoad(pathOf('wide.pcap'), 10 * CALLS, SECONDS);
  const [base, longer, wider] = compare(
    analyze(writeRtpLoad(pathOf('rtp.pcap'), CALLS, SECONDS)),
    analyze(long),
    analyze(wide),
  );
  yield timeRow('Ten times the packets', longer.seconds, 'the RTP load', base.seconds, 12);
  yield timeRow('Ten times the channels', wider.seconds, 'the RTP load', base.seconds, 12);
  const peak = Math.max(longer.mebibytes, wider.mebibytes);
  const work = `Peak memory of \`analyze\`, ${millions(long.packets)} RTP packets`;
  yield { work, ours: `${Math.round(peak)} MiB`, peer: '', ratio: '', target: 'at most 1 GiB', isMet: peak <= 1024 };
}

async function* filter(pathOf: PathOf): AsyncGenerator<Row> {
  const load = writeRtpLoad(pathOf('rtp.pcap'), CALLS, SECONDS);
  const { commands, selectedCount } = filters(load, FILTER);
  const [ours, tshark] = compare(...commands);
  const applied = await filterOpenCapture(load, FILTER);
  demand(applied.count === selectedCount(), `${applied.count} packets pass, and ${selectedCount()} in tshark`);
  yield speedRow(`\`${FILTER}\` on the open capture`, applied, 'tshark -Y', tshark, 20);
  yield speedRow('`packets -Y` with it: reading, analysis and filter', ours, 'tshark -Y', tshark, null);
}

async function* window(pathOf: PathOf): AsyncGenerator<Row> {
  const load = writeSiteLoad(pathOf('site.pcap'), SITE_CALLS);
  const [commandLine] = compare(analyze(load));
  const { firstCalls, causes } = await dropToFindings(load);
  yield timeRow('Window, the site: drop to causes', causes, '`analyze`', commandLine.seconds, 2);
  yield timeRow('The same, to the first calls', firstCalls, '`analyze`', commandLine.seconds, 0.2);

  const long = writeRtpLoad(pathOf('long.pcap'), CALLS, 10 * SECONDS);
  const [small, large] = [await panAndZoom(null), await panAndZoom(long)];
  const [peer, ours] = [small, large].map(
    (motion) => `${motion.milliseconds.toFixed(1)} ms a frame, ${Math.round(motion.framesPerSecond)} frames/s`,
  );
  const ratio = large.milliseconds / small.milliseconds;
  const work = `Pan and zoom, ${millions(long.packets)} packets`;
  yield {
    work,
    ours,
    peer: `a sample ${peer}`,
    ratio: `${times(ratio)} the time`,
    target: 'at most 2 ×',
    isMet: ratio <= 2,
  };
}

async function* huge(pathOf: PathOf): AsyncGenerator<Row> {
  const load = writeRtpLoad(pathOf('huge.pcap'), CALLS, SECONDS, TRAILER_BYTES);
  const gibibytes = statSync(load.path).size / 2 ** 30;
  const work = `Window, ${gibibytes.toFixed(1)} GiB: drop to last packet`;
  yield {
    work,
    ours: secondsText(await reachLastPacket(load)),
    peer: '',
    ratio: '',
    target: 'over 4 GiB',
    isMet: gibibytes > 4,
  };
}

export const PARTS: Record<string, (pathOf: PathOf) => Iterable<Row> | AsyncIterable<Row>> = {
  site,
  fading,
  rtp,
  bursts,
  decoder,
  ciphers,
  scale,
  filter,
  window,
  huge,
};
