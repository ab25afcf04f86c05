import { fileURLToPath } from 'node:url';
import type { Load } from './loads';
import { type Command, demand } from './measure';

const DTXSCOPE = [process.execPath, fileURLToPath(new URL('../dist/cli/dtxscope.js', import.meta.url))];
const TSHARK_FINDS_AMR = ['--enable-heuristic', 'rtp_udp', '-d', 'rtp.pt==98,amr'];
const TSHARK_READS_RSL = ['-o', 'gsm_abis_rsl.use_ipaccess_rsl:TRUE'];

interface Report {
  capture: { packets: number };
  channels: { tracks: { counts: { speech?: number; speech_bad?: number; sid_update?: number } }[] }[];
  findings: unknown[];
  causes: { scope: string }[];
}

function checkReport({ capture, channels, findings, causes }: Report, load: Load): void {
  const counts = channels.flatMap(({ tracks }) => tracks.map((track) => track.counts));
  demand(capture.packets === load.packets, `${capture.packets} packets read of ${load.packets}`);
  demand(channels.length === load.channels, `${channels.length} channels found of ${load.channels}`);
  demand(
    counts.every((count) => count.speech && count.sid_update && (load.causes || !count.speech_bad)),
    'a track is not decoded',
  );
  const scopes = causes
    .map(({ scope }) => scope)
    .sort()
    .join();
  if (load.causes === undefined) demand(findings.length === 0, `${findings.length} findings in a conformant load`);
  else if (load.causes !== 'any') demand(scopes === load.causes.join(), `the causes are of ${scopes}`);
}

export function analyze(load: Load): Command {
  return {
    line: [...DTXSCOPE, 'analyze', load.path, '--json', '--fail-on', 'never'],
    check: (output) => checkReport(JSON.parse(output), load),
  };
}

/** Two processes side by side. Only the second's report is checked, as they do the same. */
export function twiceAtOnce({ line, check }: Command): Command {
  return { line: ['sh', '-c', '"$@" >/dev/null & "$@" && wait $!', 'sh', ...line], check };
}

export function onOneThread({ line, check }: Command): Command {
  return { line: ['env', 'DTXSCOPE_ONE_THREAD=1', ...line], check };
}

/** Through a pipe, as from a live source. Reading is always behind, so the open calls get their least share of the time. */
export function watch(load: Load): Command {
  return {
    line: ['sh', '-c', 'cat "$0" | "$@"', load.path, ...DTXSCOPE, 'watch', '-', '--json', '--fail-on', 'never'],
    check: (output) => checkReport(JSON.parse(output.trimEnd().split('\n').at(-1)!).report, load),
  };
}

/** A load of bursts alone has no streams, and tshark only reads it. */
export function tsharkStreams(load: Load, streams = 2 * load.channels): Command {
  const foundIn = (output: string): number => output.match(/ 0x[0-9A-F]{8} /g)?.length ?? 0;
  return {
    line: ['tshark', '-n', '-q', '-r', load.path, ...TSHARK_FINDS_AMR, ...TSHARK_READS_RSL, '-z', 'rtp,streams'],
    check: (output) => demand(output.includes('RTP Streams') && foundIn(output) >= streams, 'tshark missed streams'),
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
