// One HTML page without scripts or outside files: the verdict, the causes, every finding with its proof, then every channel.
import type { CaptureSummary } from '../../../capture/types';
import type { Analysis, Channel, Finding, Verdict } from '../../../correlator/model';
import { BLAME_LABELS, RULES } from '../../../correlator/catalog/rules';
import { capitalised, durationText, listText, plural } from '../../../correlator/phrases';
import { codecOf, USUAL_CODEC } from '../../../dissectors/known-codecs';
import { element, type Markup, markupText } from '../../drawing/markup';
import { nameOfTrack } from '../../drawing/names';
import { PAPER } from '../../drawing/palette';
import { buildLadder } from '../../ladder/build';
import { drawOnPaper, LEGEND } from '../../ladder/draw';
import { warningsOf } from '../../report/report';
import { channelStatistics } from '../../statistics/channel-statistics';
import { colourKey, statisticsSheet } from '../../statistics/sheet';
import { spanAround, spanOfTracks } from '../../time-span';
import type { AnalysedCapture } from '../../types';
import { consequenceText, findingNumber } from '../../formatting';
import type { Scope } from '../scope';
import { badge, facts, note, paragraph, table } from './parts';
import { siteParts } from './site';
import { REPORT_STYLE } from './style';
import { TIMELINE_KEY, timelinePicture } from './timeline-picture';
import { gradeOf } from '../../report/grade';

/** Findings and channels beyond this many are listed, but not drawn. */
const MOST_DRAWN = 100;
const NOT_ALL_DRAWN = `The first ${MOST_DRAWN} follow in full. Export any other by itself.`;
const MOST_PACKETS_LISTED = 24;
const LADDER = { width: 880, mostRows: 24 };
const CLOSE_UP_MARGIN_SECONDS = 0.6;
/** A report leaves the machine, and the layout of its disk is nobody else's business. */
const FOLDERS = /^.*[\\/]/s;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'";

export function* reportText(
  capture: AnalysedCapture,
  scope: Scope,
  occurrence: number,
  showsIdentities = false,
): Generator<string> {
  const names = listText(capture.summary.files.map(({ name }) => name.replace(FOLDERS, '')));
  const head = element(
    'head',
    {},
    element('meta', { charset: 'utf-8' }),
    element('meta', { 'http-equiv': 'Content-Security-Policy', content: POLICY }),
    element('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    element('title', {}, `DTX report: ${names}`),
    element('style', {}, REPORT_STYLE),
  );
  yield `<!doctype html>\n<html lang="en">\n${markupText(head)}\n<body>\n`;
  for (const part of bodyParts(names, capture, scope, occurrence, showsIdentities)) yield `${markupText(part)}\n`;
  yield '</body>\n</html>\n';
}

function* bodyParts(
  names: string,
  capture: AnalysedCapture,
  scope: Scope,
  occurrence: number,
  showsIdentities: boolean,
): Generator<Markup> {
  const { channels, findings, finding, verdict } = scope;
  const { summary, analysis } = capture;
  yield header(names, summary, verdict);
  for (const warning of warningsOf(capture)) yield paragraph(badge('warning'), ' ', warning);
  yield* siteParts(capture, scope, showsIdentities);

  if (findings.length > 0) yield element('h2', {}, finding ? 'Finding' : 'Findings');
  if (findings.length > 1) yield findingsTable(findings);
  if (findings.length > MOST_DRAWN) yield paragraph(NOT_ALL_DRAWN);
  if (findings.length > 0) yield element('div', { class: 'lead' }, colourKey(TIMELINE_KEY, PAPER), note(LEGEND));
  for (const each of findings.slice(0, MOST_DRAWN)) yield findingArticle(analysis, each, finding ? occurrence : 0);

  if (channels.length > 0) yield element('h2', {}, channels.length > 1 ? 'Channels' : 'Channel');
  if (channels.length > 1) yield channelsTable(channels);
  if (channels.length > MOST_DRAWN) yield paragraph(NOT_ALL_DRAWN);
  for (const channel of channels.slice(0, MOST_DRAWN)) yield channelArticle(channel, findings);
  yield element(
    'footer',
    {},
    'Made by dtxscope. Times count from the first packet; packets count from 1, as in Wireshark.',
  );
}

function header(names: string, { packets, duration, epoch }: CaptureSummary, verdict: Verdict): Markup {
  // Null for a time that no calendar reaches.
  const start: string | null = new Date(epoch.seconds * 1000).toJSON();
  const since = start ? `, from ${start.replace('T', ' ').replace('.000Z', '')} UTC` : '';
  return element(
    'header',
    {},
    element('h1', {}, 'DTX report'),
    note(`${names} · ${plural(packets, 'packet')} in ${durationText(duration)}${since}`),
    element('p', { class: `verdict ${gradeOf(verdict) ?? 'ok'}` }, verdict.text),
  );
}

function placeOf({ channel, track, tap }: Finding): string {
  return `${channel.label}, ${nameOfTrack(track)}${tap === 'cross' ? ', through the BTS' : ''}`;
}

function findingsTable(findings: readonly Finding[]): Markup {
  const rows = findings.map((finding, position) => [
    String(findingNumber(finding)),
    badge(finding.severity),
    element(
      'a',
      { href: position < MOST_DRAWN ? `#finding-${findingNumber(finding)}` : undefined, title: finding.rule },
      RULES[finding.rule].title,
    ),
    placeOf(finding),
    capitalised(BLAME_LABELS[finding.blame]),
    String(finding.occurrences.length),
  ]);
  return table(['No.', 'Severity', 'Finding', 'Where', 'Blame', 'Times'], rows);
}

function packetsText({ occurrences }: Finding): string {
  const listed = occurrences.slice(0, MOST_PACKETS_LISTED).map(({ packet }) => String(packet));
  const rest = occurrences.length - listed.length;
  return listText(rest > 0 ? [...listed, `${rest} more`] : listed);
}

function findingArticle(analysis: Analysis, finding: Finding, occurrence: number): Markup {
  const { id, rule, channel, consequences } = finding;
  const shown = finding.occurrences[occurrence];
  const isTypical = finding.message.startsWith(shown.message.slice(0, -1));
  const ladder = buildLadder(analysis, { subject: { finding: id, occurrence }, mostRows: LADDER.mostRows });
  const { head, body } = drawOnPaper(ladder, LADDER.width);
  return element(
    'article',
    { id: `finding-${findingNumber(finding)}` },
    element('h3', {}, `${findingNumber(finding)}. ${RULES[rule].title} `, badge(finding.severity)),
    paragraph(finding.message),
    facts({
      Where: `${placeOf(finding)} (${channel.id})`,
      Blame: capitalised(BLAME_LABELS[finding.blame]),
      'Known cause': finding.knownCause,
      Heard: finding.heard,
      'It also caused': listText(consequences.map(consequenceText)),
      Rule: [element('code', {}, rule), ` · ${RULES[rule].authority}`],
      Packets: packetsText(finding),
      'Shown below': `Packet ${shown.packet}, at ${shown.packetTime.toFixed(3)} s.${isTypical ? '' : ` ${shown.message}`}`,
    }),
    timelinePicture(channel, [finding], spanAround(finding, [shown], CLOSE_UP_MARGIN_SECONDS)),
    head,
    body,
    ladder.notes.filter((text) => text !== shown.message).map(note),
  );
}

function channelsTable(channels: readonly Channel[]): Markup {
  const rows = channels.map(({ label, place, verdict }) => [label, place, badge(gradeOf(verdict)), verdict.text]);
  return table(['Channel', 'Where', 'Worst', 'Verdict'], rows);
}

function channelArticle(channel: Channel, findings: readonly Finding[]): Markup {
  const { id, label, place, verdict, codecSet, codecSetInferred, dtxAllowed, cipher, tracks } = channel;
  const { name, modeNames } = tracks.length > 0 ? codecOf(tracks[0].codec) : USUAL_CODEC;
  const modes = codecSet.length > 0 ? ` ${listText(codecSet.map((mode) => modeNames[mode]))} kbit/s` : '';
  const allowed = dtxAllowed && (['uplink', 'downlink'] as const).filter((direction) => dtxAllowed[direction]);
  const own = findings.filter((finding) => finding.channel === channel);
  return element(
    'article',
    {},
    element('h3', {}, `${label} `, badge(gradeOf(verdict))),
    paragraph(verdict.text),
    facts({
      Where: `${place} (${id})`,
      Codec: `${name}${modes}${modes && codecSetInferred ? ', inferred' : ''}`,
      'DTX allowed': allowed && (listText(allowed) || 'in neither direction'),
      Cipher: cipher,
      Notes: channel.notes.join(' '),
    }),
    tracks.length > 0 && [
      timelinePicture(channel, own, spanOfTracks(tracks)),
      findings.length === 0 && colourKey(TIMELINE_KEY, PAPER),
      statisticsSheet(channelStatistics(channel), PAPER),
    ],
  );
}
