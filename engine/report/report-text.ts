// `analyze` for people: the verdict and the causes, then the worst calls of a site, or each channel and finding.
import { BLAME_LABELS, SEVERITIES } from '../../correlator/catalog/rules';
import { secondsOf } from '../../correlator/cost';
import { groupBy } from '../../correlator/grouping';
import { capitalised, durationText, listText, plural } from '../../correlator/phrases';
import { KIND_LABELS, KIND_NAMES, LEAD_IN_LABELS, LEAD_IN_NAMES } from '../../dissectors/frame';
import { costText } from './calls/wording';
import { consequenceText, ssrcText } from '../formatting';
import type { ChannelReport, FindingReport, Report, StreamReport, TrackReport } from './schema';
import { callTable, causesLines, LISTED_CAUSES } from './site-text';
import { type Cell, styled, styleOf, table, type Terminal } from './terminal-text';
import { capped, labelled, paragraph, section } from './text-layout';
import { gradeOf } from './grade';

/** Beyond this the capture is a site, and its text must fit one screen unless all is asked for. */
const DETAILED_CHANNELS = 12;
const LISTED_CALLS = 5;
const LISTED_STREAMS = 10;
const DETAILED_FINDINGS = 30;
const LISTED_PACKETS = 8;
const NAMED_FILES = 3;

const SITE_HINT = '"dtxscope calls FILE --find TEXT" finds a call. --all lists every channel and finding.';
const NO_SPEECH_ADVICE =
  'Capture RTP and RSL on A-bis ("tcpdump -s 0 -w abis.pcap host BTS"), or bursts as TRXD or GSMTAP, while a ' +
  'call is up. If they use unusual ports, name them in a profile.';

const COUNT_LABELS = new Map<string | null, string | null>([
  ...KIND_NAMES.map((name, kind) => [name, KIND_LABELS[kind]] as const),
  ...LEAD_IN_NAMES.map((name, leadIn) => [name, LEAD_IN_LABELS[leadIn]] as const),
]);

export function reportLines(report: Report, terminal: Terminal, showAll: boolean): string[] {
  const { channels, calls, causes, verdict } = report;
  const most = (count: number): number => (showAll ? Infinity : count);
  // The findings of one call are its causes.
  const causeLines = capped(terminal, calls.length > 1 ? causes : [], most(LISTED_CAUSES), (shown) =>
    causesLines(shown, terminal),
  );
  const isSite = channels.length > DETAILED_CHANNELS;
  return [
    captureLine(report, terminal),
    '',
    ...paragraph(terminal, styleOf(gradeOf(verdict)), verdict.text, ''),
    ...(channels.length === 0 ? paragraph(terminal, null, noSpeechText(report), '') : []),
    ...section(terminal, 'Causes', causeLines),
    ...(isSite ? worstCallsLines(report, most(LISTED_CALLS), terminal) : []),
    ...(isSite && !showAll ? ['', styled(terminal, 'faint', SITE_HINT)] : detailLines(report, terminal, showAll)),
  ];
}

function worstCallsLines({ calls }: Report, most: number, terminal: Terminal): string[] {
  const faulty = calls.filter(({ severity, channels }) => severity !== null || channels.length === 0).slice(0, most);
  return faulty.length === 0 ? [] : section(terminal, 'Worst calls', callTable(faulty, terminal));
}

/** Every channel, and the findings with their evidence. */
export function detailLines(
  { channels, streams, findings }: Pick<Report, 'channels' | 'streams' | 'findings'>,
  terminal: Terminal,
  showAll: boolean,
): string[] {
  const streamsOn = groupBy(streams, ({ channel }) => channel);
  const most = (count: number): number => (showAll ? Infinity : count);
  const ofChannels = channels.flatMap((channel) => channelLines(channel, streamsOn.get(channel.id) ?? [], terminal));
  const ofStreams = capped(terminal, streamsOn.get(null) ?? [], most(LISTED_STREAMS), (shown) =>
    streamTable(shown, terminal),
  );
  const ofFindings = capped(terminal, findings, most(DETAILED_FINDINGS), (shown) =>
    shown.flatMap((finding) => findingLines(finding, terminal, showAll)),
  );
  return [
    ...section(terminal, 'Channels', ofChannels),
    ...section(terminal, 'Other streams', ofStreams),
    ...section(terminal, 'Findings', ofFindings),
    ...(findings.length > 0 ? ['', tallyLine(findings, terminal)] : []),
  ];
}

export function captureLine({ capture }: Pick<Report, 'capture'>, terminal: Terminal): string {
  const names = capture.files.map(({ name }) => name);
  const title = names.length > NAMED_FILES ? `${names[0]} and ${names.length - 1} more files` : listText(names);
  const facts = [plural(capture.packets, 'packet'), durationText(capture.duration)];
  if (capture.start) facts.push(capture.start.replace('T', ' ').replace(/\.\d+Z$/, ' UTC'));
  if (capture.truncated) facts.push('incomplete');
  return `${styled(terminal, 'bold', title)}  ${styled(terminal, 'faint', facts.join(', '))}`;
}

function noSpeechText({ capture }: Report): string {
  const held = capture.protocols.map(({ protocol, packets }) => `${protocol} (${packets})`);
  return held.length > 0 ? `The packets are ${listText(held)}. ${NO_SPEECH_ADVICE}` : NO_SPEECH_ADVICE;
}

function channelLines(channel: ChannelReport, streams: readonly StreamReport[], terminal: Terminal): string[] {
  const heading = [styled(terminal, 'name', channel.id), styled(terminal, 'bold', channel.label)];
  return [
    '',
    `  ${heading.join('  ')}  ${styled(terminal, 'faint', channel.place)}`,
    ...paragraph(terminal, styleOf(gradeOf(channel.verdict)), channel.verdict.text),
    ...labelled(terminal, 'call', settingsText(channel)),
    ...channel.tracks.flatMap((track) => labelled(terminal, placeText(track), countsText(track, streams))),
    ...channel.notes.flatMap((note) => labelled(terminal, 'note', note)),
  ];
}

function settingsText({ tracks, codecSet, codecSetInferred, dtxAllowed, cellDtx, cipher }: ChannelReport): string {
  const start = Math.max(0, Math.min(...tracks.map((track) => track.start)));
  const end = Math.max(...tracks.map((track) => track.end));
  const facts = [`${start.toFixed(1)} to ${end.toFixed(1)} s`];
  if (codecSet.length > 0) {
    facts.push(`${tracks[0].codec} ${codecSet.join(' ')}${codecSetInferred ? ' (as seen)' : ''}`);
  }
  if (dtxAllowed) facts.push(`DTXu ${dtxAllowed.uplink ? 'on' : 'off'}`, `DTXd ${dtxAllowed.downlink ? 'on' : 'off'}`);
  else if (cellDtx) facts.push(`DTXu ${{ may: 'allowed', shall: 'on', 'shall-not': 'off' }[cellDtx]} in the cell`);
  if (cipher) facts.push(cipher);
  return facts.join(', ');
}

export function placeText({ direction, tap }: Pick<FindingReport, 'direction' | 'tap'>): string {
  const place = tap === 'cross' ? 'through the BTS' : tap;
  return direction === 'unknown' ? place : `${direction} ${place}`;
}

function countsText({ counts, ssrc, direction }: TrackReport, streams: readonly StreamReport[]): string {
  const parts = Object.entries(counts).map(([name, count]) => `${count} ${COUNT_LABELS.get(name)}`);
  const stream = streams.find((candidate) => candidate.ssrc === ssrc);
  if (stream?.lost) parts.push(`${plural(stream.lost, 'packet')} lost`);
  const origin = ssrc !== null && direction === 'unknown' ? `SSRC ${ssrcText(ssrc)}: ` : '';
  return origin + (parts.join(', ') || 'no frames');
}

function streamTable(streams: readonly StreamReport[], terminal: Terminal): string[] {
  const rows = streams.map(({ source, destination, ssrc, codec, payloadType, packets, lost }): Cell[] => [
    { text: `  ${source} → ${destination}` },
    { text: ssrcText(ssrc), style: 'faint' },
    { text: `${codec} (payload type ${payloadType})` },
    { text: plural(packets, 'packet'), alignRight: true },
    { text: lost > 0 ? `${lost} lost` : '' },
  ]);
  return table(terminal, rows);
}

function findingLines(finding: FindingReport, terminal: Terminal, showAll: boolean): string[] {
  const { number, severity, rule, channel, knownCause } = finding;
  const heading = [
    styled(terminal, severity, `${number}. ${severity}`),
    styled(terminal, 'bold', rule),
    styled(terminal, 'name', channel),
    placeText(finding),
  ];
  const consequences = finding.consequences.map(consequenceText);
  return [
    '',
    `  ${heading.join('  ')}`,
    ...paragraph(terminal, null, finding.message),
    ...labelled(terminal, 'at fault', capitalised(BLAME_LABELS[finding.blame])),
    ...labelled(terminal, 'heard as', finding.heard),
    ...(secondsOf(finding.cost) > 0 ? labelled(terminal, 'speech', costText(finding.cost)) : []),
    ...labelled(terminal, finding.packets.length === 1 ? 'packet' : 'packets', packetsText(finding, showAll)),
    ...(consequences.length > 0 ? labelled(terminal, 'also causes', listText(consequences)) : []),
    ...(knownCause ? labelled(terminal, 'known cause', knownCause) : []),
  ];
}

function packetsText({ packets, times }: FindingReport, showAll: boolean): string {
  const shown = showAll ? packets : packets.slice(0, LISTED_PACKETS);
  const more = packets.length > shown.length ? ` and ${packets.length - shown.length} more` : '';
  return `${shown.join(', ')}${more} (${packets.length > 1 ? 'first ' : ''}at ${times[0].toFixed(2)} s)`;
}

function tallyLine(findings: readonly FindingReport[], terminal: Terminal): string {
  const tallies = SEVERITIES.flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count === 0
      ? []
      : styled(terminal, severity, severity === 'info' ? `${count} info` : plural(count, severity));
  });
  return tallies.join(', ');
}
