import { fileURLToPath } from 'node:url';
import type { Load } from './loads';
import { type Command, demand } from './measure';

const DTXSCOPE = [process.execPath, fileURLToPath(new URL('../dist/cli/dtxscope.js', import.meta.url))];
const TSHARK_FINDS_AMR = ['--enable-heuristic', 'rtp_udp', '-d', 'rtp.pt==98,amr'];

interface Report {
  capture: { packets: number };
  channels: { tracks: { counts: { speech?: number; speech_bad?: number; sid_update?: number } }[] }[];
  findings: unknown[];
}

export function analyze(load: Load): Command {
  return {
    line: [...DTXSCOPE, 'analyze', load.path, '--json'],
    check(output) {
      const { capture, channels, findings } = JSON.parse(output) as Report;
      const counts = channels.flatMap(({ tracks }) => tracks.map((track) => track.counts));
      demand(capture.packets === load.packets, `${capture.packets} packets read of ${load.packets}`);
      demand(channels.length === load.channels, `${channels.length} channels found of ${load.channels}`);
      demand(findings.length === 0, `${findings.length} findings in a conformant load`);
      demand(
        counts.every((count) => count.speech && count.sid_update && !count.speech_bad),
        'a track is not decoded',
      );
    },
  };
}

export function tsharkStreams(load: Load): Command {
  return {
    line: ['tshark', '-n', '-q', '-r', load.path, ...TSHARK_FINDS_AMR, '-z', 'rtp,streams'],
    check: (output) => demand(output.match(/ 0x[0-9A-F]{8} /g)?.length === 2 * load.channels, 'tshark missed streams'),
  };
}

export function tsharkProtocols(load: Load): Command {
  return {
    line: ['tshark', '-n', '-q', '-r', load.path, '-z', 'io,phs'],
    check: (output) => demand(new RegExp(`gsmtap +frames:${load.packets} `).test(output), 'tshark missed bursts'),
  };
}

/** Ours, then tshark's, which must select the same packets. */
export function filters(load: Load, filter: string): { commands: Command[]; selectedCount(): number } {
  const numbersIn = (output: string): string => (output.match(/^ *\d+/gm) ?? []).map(Number).join();
  let selected = '';
  const commands: Command[] = [
    { line: [...DTXSCOPE, 'packets', load.path, '-Y', filter], check: (output) => void (selected = numbersIn(output)) },
    {
      line: ['tshark', '-n', '-r', load.path, ...TSHARK_FINDS_AMR, '-Y', filter],
      check: (output) =>
        demand(selected !== '' && numbersIn(output) === selected, `tshark selects other packets for ${filter}`),
    },
  ];
  return { commands, selectedCount: () => selected.split(',').length };
}

/** Only counts the packets of a pcapng file. */
export function pcapNgParser(load: Load): Command {
  const script = `
    let count = 0;
    require('fs').createReadStream(process.argv[1]).pipe(new (require('pcap-ng-parser'))())
      .on('data', () => count++);
    process.on('exit', () => console.log(count));`;
  return {
    line: [process.execPath, '-e', script, load.path],
    check: (output) => demand(Number(output) === load.packets, `pcap-ng-parser read ${output.trim()} packets`),
  };
}
