// A channel's statistics as the window and the report show them: a table of figures, then a card for each chart.
import { plural } from '../../correlator/phrases';
import { KIND_LABELS } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { type Content, element, type Markup } from '../drawing/markup';
import { nameAmong, nameOfTrack, TAP_NAMES } from '../drawing/names';
import type { Colour, Palette } from '../drawing/palette';
import { WHY_ESTIMATED } from '../estimated-distance';
import type { TimeSpan } from '../time-span';
import { intervalChart, lineChart, modeChart, sidLabelsOf } from './charts';
import type { ChannelStatistics, Delay, RadioStatistics, Series, Share, TrackStatistics } from './types';

/** RXLEV 0 stands for this level or less (TS 45.008 §8.1.4). */
const RXLEV_ZERO_DBM = -110;
const RXLEV_RANGE = { from: -100, to: -60 };
const RXQUAL_RANGE = { from: 0, to: 7 };
const DELAY_RANGE_MS = { from: 0, to: 40 };
const CURVE_COLOURS: readonly Colour[] = ['accent', 'warning', 'kind-sid-update', 'kind-facch'];

export const STATISTICS_STYLE = `
.figures { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
.figures :is(th, td) { padding: 3px 12px 3px 0; text-align: left; vertical-align: baseline; white-space: nowrap; }
.figures thead th { color: var(--text-muted); font-size: 11px; font-weight: 500; }
.figures tbody tr { border-top: 1px solid var(--border); }
.figures tbody th { font-weight: 600; }
:is(.figures, .key) small { display: inline-block; margin-left: 4px; color: var(--text-faint); font-size: 10.5px; }
.figures .notable { color: var(--warning); font-weight: 600; }
.meter { display: inline-block; width: 36px; height: 5px; margin-right: 6px; overflow: hidden; border-radius: 3px; background: var(--border); vertical-align: 1px; }
.meter i { display: block; height: 100%; }
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(260px, 1fr)); gap: 10px; margin-top: 10px; }
.card { display: flex; flex-direction: column; gap: 4px; padding: 8px 10px; border: 1px solid var(--border); border-radius: 7px; break-inside: avoid; }
.card h4 { margin: 0; font-size: 12px; font-weight: 600; }
.card p { margin: auto 0 0; color: var(--text-muted); font-size: 11px; line-height: 1.35; }
.card .chart { width: 100%; max-width: 420px; height: auto; overflow: visible; }
.key { display: flex; flex-wrap: wrap; gap: 0 12px; font-size: 11px; }
.key b { font-weight: 600; }
.key i { display: inline-block; width: 8px; height: 8px; margin-right: 5px; border-radius: 2px; }
`;

interface Column {
  readonly title: string;
  readonly meaning: string;
  cell(track: TrackStatistics, palette: Palette): Content;
}

const COLUMNS: readonly Column[] = [
  {
    title: 'Voice activity',
    meaning: 'Periods of speech among all that were observed, and the number of talk-spurts.',
    cell: ({ activity, talkSpurts }, palette) => [
      meter(activity, palette['kind-speech']),
      percent(activity),
      aside(plural(talkSpurts, 'spurt')),
    ],
  },
  {
    title: 'Bursts saved',
    meaning: 'Traffic bursts that DTX kept off the air. For RTP and PHY, an estimate: what the radio could save.',
    cell: ({ burstsSaved, tap }, palette) => [
      meter(burstsSaved, palette['kind-sid-update']),
      percent(burstsSaved),
      tap !== 'air' && aside('est.'),
    ],
  },
  {
    title: 'Frame erasures',
    meaning: 'Speech frames and SIDs that faded, could not be decoded, or have Q = 0.',
    cell: ({ erasures }) => faults(erasures),
  },
  {
    title: 'Packet loss',
    meaning: 'RTP sequence numbers that never arrived. A pause is no loss.',
    cell: ({ loss }) => (loss ? faults(loss) : '–'),
  },
  {
    title: 'Jitter',
    meaning: `The mean and the peak of the RFC 3550 estimate, within talk-spurts only. ${WHY_ESTIMATED} to take it from.`,
    cell: ({ jitter }) => (jitter ? [`${inMs(jitter.mean)} ms`, aside(`peak ${inMs(jitter.peak)}`)] : '–'),
  },
];

function percent({ count, total }: Share): string {
  return total === 0 ? '–' : `${((100 * count) / total).toFixed(1)} %`;
}

function inMs(seconds: number): string {
  return (seconds * 1000).toFixed(1);
}

function aside(text: string): Markup {
  return element('small', {}, text);
}

function meter({ count, total }: Share, colour: string): Markup {
  const style = `width:${Math.round((100 * count) / (total || 1))}%;background:${colour}`;
  return element('span', { class: 'meter' }, element('i', { style }));
}

function faults(share: Share): Content {
  if (share.count === 0) return ['0', aside(`of ${share.total}`)];
  return [element('span', { class: 'notable' }, percent(share)), aside(`${share.count} of ${share.total}`)];
}

function figures(tracks: readonly TrackStatistics[], palette: Palette): Markup {
  const headings = COLUMNS.map(({ title, meaning }) => element('th', { title: meaning }, title));
  const rows = tracks.map((track) => [
    element('th', {}, nameAmong(track, tracks)),
    COLUMNS.map(({ cell, meaning }) => element('td', { title: meaning }, cell(track, palette))),
  ]);
  const head = element('thead', {}, element('tr', {}, element('th', {}, 'Track'), headings));
  const body = rows.map((cells) => element('tr', {}, cells));
  return element('table', { class: 'figures' }, head, element('tbody', {}, body));
}

function card(title: string, meaning: string, ...content: Content[]): Markup {
  return element('section', { class: 'card' }, element('h4', {}, title), content, element('p', {}, meaning));
}

export function colourKey(entries: readonly { colour: Colour; label: Content }[], palette: Palette): Markup {
  const items = entries.map(({ colour, label }) =>
    element('span', {}, element('i', { style: `background:${palette[colour]}` }), label),
  );
  return element('div', { class: 'key' }, items);
}

function mapped(series: Series, convert: (value: number) => number): Series {
  return series.map(({ time, value }) => ({ time, value: value === null ? null : convert(value) }));
}

function intervalCard(tracks: readonly TrackStatistics[], palette: Palette): Markup {
  const withSids = tracks.filter(({ sidIntervals }) => sidIntervals.length > 0);
  const leftOut = tracks.some(({ hasExactDistances }) => !hasExactDistances)
    ? `${WHY_ESTIMATED}, so its intervals are not measured.`
    : '';
  const schedule = codecOf((withSids[0] ?? tracks[0]).codec).dtx;
  const updateLabel = KIND_LABELS[schedule.update];
  if (withSids.length === 0)
    return card('SID intervals', leftOut || `No ${updateLabel} follows another SID on this channel.`);
  const [first, update] = sidLabelsOf(schedule);
  const entries = [
    { colour: 'kind-sid-first', label: `after ${first}` },
    { colour: 'kind-sid-update', label: `after ${update}` },
  ] as const;
  const due = `${schedule.places ? 'within ' : ''}${schedule.firstUpdate} after ${first}, then every ${schedule.interval}`;
  const meaning = `Periods up to each ${updateLabel}. It is due ${due}. ${leftOut}`.trim();
  return card('SID intervals', meaning, colourKey(entries, palette), intervalChart(withSids, palette));
}

function modeCard(tracks: readonly TrackStatistics[], span: TimeSpan, palette: Palette): Markup {
  const withSpeech = tracks.filter(({ modeCounts }) => modeCounts.length > 0);
  if (withSpeech.length === 0) return card('Mode over time', 'No speech frame was decoded on this channel.');
  return card(
    'Mode over time',
    'The codec mode of each speech frame, in kbit/s.',
    modeChart(withSpeech, span, palette),
  );
}

function delayCard(delays: readonly Delay[], span: TimeSpan, palette: Palette): Markup {
  const title = 'Delay through the BTS';
  if (delays.length === 0) return card(title, 'Not measured: it needs the same speech frames at two taps.');
  const curves = delays.map(({ upstream, downstream, series, median, percentile95, most }, position) => ({
    colour: CURVE_COLOURS[position % CURVE_COLOURS.length],
    series: mapped(series, (seconds) => seconds * 1000),
    label: [
      `${nameOfTrack(upstream)} → ${TAP_NAMES[downstream.tap]} `,
      element('b', {}, `${inMs(median)} ms`),
      aside(`95 %: ${inMs(percentile95)}, max ${inMs(most)}`),
    ],
  }));
  const meaning = 'From a speech frame at one tap to itself at the next (on the air, its first burst); median in bold.';
  return card(title, meaning, colourKey(curves, palette), lineChart(title, curves, span, DELAY_RANGE_MS, palette));
}

function radioCards(radio: RadioStatistics | null, span: TimeSpan, palette: Palette): Content {
  if (radio === null) return card('RXLEV and RXQUAL', 'The capture has no RSL measurement result for this channel.');
  const pair = (name: 'rxLev' | 'rxQual', offset: number, range: TimeSpan): Content => {
    const curves = (['Sub', 'Full'] as const).map((set, position) => {
      const { mean, series } = radio.measures[`${name}${set}`];
      const label = `${set.toUpperCase()}, mean ${(mean + offset).toFixed(1).replace('-', '−')}`;
      return { colour: CURVE_COLOURS[position], series: mapped(series, (value) => value + offset), label };
    });
    return [colourKey(curves, palette), lineChart(name.toUpperCase(), curves, span, range, palette)];
  };
  const level = `In dBm, from ${plural(radio.reports, 'RSL measurement result')}. Under DTX, only SUB is meaningful.`;
  const quality = '0 is best, 7 worst. FULL also counts the bursts that DTX left out, so it worsens in pauses.';
  return [
    card('Uplink RXLEV', level, pair('rxLev', RXLEV_ZERO_DBM, RXLEV_RANGE)),
    card('Uplink RXQUAL', quality, pair('rxQual', 0, RXQUAL_RANGE)),
  ];
}

export function statisticsSheet({ span, tracks, delays, radio }: ChannelStatistics, palette: Palette): Markup {
  const cards = [
    intervalCard(tracks, palette),
    tracks.some(({ codec }) => codecOf(codec).isAdaptive) && modeCard(tracks, span, palette),
    delayCard(delays, span, palette),
    radioCards(radio, span, palette),
  ];
  return element('div', {}, figures(tracks, palette), element('div', { class: 'cards' }, cards));
}
