import { FrameKind } from '../../dissectors/frame';
import type { Cause } from '../causes/cause';
import { isSid } from '../kinds';
import type { Channel, Finding, SpeechlessCall, Verdict } from '../model';
import { type Blame, isAlarm, type RuleId, SEVERITIES, worstSeverityOf } from '../catalog/rules';
import type { Track } from '../track';
import { capitalised, listText, plural } from '../phrases';

const NO_FAULT = ', and no fault is found.';

/** A verdict has one line, so these are shorter than the labels of a finding. */
const CULPRITS: Record<Blame, string> = {
  ms: 'mobile',
  bts: 'BTS',
  mgw: 'gateway',
  transport: 'transport',
  radio: 'radio',
  capture: 'capture',
  'ms-radio-or-bts': 'mobile or radio or BTS',
  'radio-or-bts': 'radio or BTS',
  sender: 'RTP sender',
  'sender-or-transport': 'RTP sender or transport',
};

/** What the verdicts need of a channel's tracks, which are freed before the capture ends. */
export interface DtxUse {
  /** Null if nothing can be read. */
  readonly text: string | null;
  readonly isInUse: boolean;
  readonly hasUnreadablePackets: boolean;
  readonly obstacle: AirObstacle | null;
}

/** Why the air tracks of a channel cannot be read. */
export type AirObstacle = 'undecodable' | 'hopping' | 'sketch';

const OBSTACLES: Record<AirObstacle, string> = {
  undecodable: 'The bursts cannot be decoded',
  hopping: 'The channel hops and cannot be followed on the air',
  sketch: 'The log shows only some of the frames',
};

/** Speech that the capture shows or announces, and that has no channel. "No fault" must not cover it. */
export interface UnjudgedSpeech {
  /** The codec of each stream that is not judged. */
  readonly codecs: readonly string[];
  readonly speechlessCalls: readonly SpeechlessCall[];
}

export interface WeighedChannel {
  readonly channel: Channel;
  readonly dtx: DtxUse;
  readonly hiddenRules: readonly RuleId[];
}

type Outcome = Omit<Verdict, 'partial'>;

function holdsSid({ census }: Track): boolean {
  return census.hasAny(isSid);
}

function hasUnreadablePackets({ tap, census }: Track): boolean {
  return tap === 'rtp' && census.has(FrameKind.Unknown);
}

/** Whether DTX is in use, judged for each direction at the tap nearest to the air. */
function dtxText({ dtxAllowed, cellDtx }: Channel, readable: readonly Track[]): string {
  const judged = [
    readable.find(({ direction }) => direction === 'uplink'),
    readable.findLast(({ direction }) => direction === 'downlink'),
    ...readable.filter(({ direction }) => direction === 'unknown'),
  ].filter((track) => track !== undefined);
  const withDtx = judged.filter(holdsSid);
  if (withDtx.length === 0) {
    if (judged.some(hasUnreadablePackets)) return 'DTX cannot be judged from packets that are cut short or malformed';
    if (dtxAllowed === null && cellDtx === 'shall-not') return 'No DTX is seen, and the cell forbids it on the uplink';
    const isOff = dtxAllowed !== null && !dtxAllowed.uplink && !dtxAllowed.downlink;
    return isOff ? 'DTX is switched off' : 'No DTX is seen';
  }
  if (withDtx.length === 1 && withDtx[0].direction !== 'unknown') {
    return `DTX is in use on the ${withDtx[0].direction}${judged.length > 1 ? ' only' : ''}`;
  }
  if (judged.length === 1) return 'DTX is in use';
  return withDtx.length === 1 ? 'DTX is in use in one direction' : 'DTX is in use in both directions';
}

function faultsText(alarms: readonly Finding[]): string {
  const tally = SEVERITIES.map((severity) => ({
    severity,
    count: alarms.filter((one) => one.severity === severity).length,
  }))
    .filter(({ count }) => count > 0)
    .map(({ severity, count }) => plural(count, severity));
  const culprits = [...new Set(alarms.map(({ blame }) => CULPRITS[blame]))];
  return `${listText(tally)}; at fault: ${culprits.join(', ')}`;
}

function causesText(causes: readonly Cause[], allCalls: number): string {
  const faulty = new Set(causes.flatMap(({ calls }) => calls)).size;
  const where = allCalls > 1 ? ` in ${faulty} of ${allCalls} calls` : '';
  const culprits = [...new Set(causes.map(({ blame }) => CULPRITS[blame]))];
  return `${plural(causes.length, 'cause')} of faults${where}; at fault: ${culprits.join(', ')}`;
}

export function dtxUseOf(channel: Channel, obstacle: AirObstacle | null): DtxUse {
  const { tracks } = channel;
  const readable = tracks.filter(({ tap, isSketch }) => !isSketch && (obstacle === null || tap !== 'air'));
  return {
    text: readable.length > 0 ? dtxText(channel, readable) : null,
    isInUse: tracks.some(holdsSid),
    hasUnreadablePackets: tracks.some(hasUnreadablePackets),
    obstacle,
  };
}

/** `findings` are the channel's own, worst first. */
export function channelVerdict(weighed: WeighedChannel, findings: readonly Finding[]): Verdict {
  const { obstacle, text, isInUse, hasUnreadablePackets } = weighed.dtx;
  const isUnread = obstacle !== null || text === null || (hasUnreadablePackets && !isInUse);
  return { ...channelOutcome(weighed, findings), partial: isUnread || weighed.hiddenRules.length > 0 };
}

function channelOutcome({ dtx: use, hiddenRules }: WeighedChannel, findings: readonly Finding[]): Outcome {
  const severity = findings[0]?.severity ?? null;
  const obstacle = OBSTACLES[use.obstacle ?? 'undecodable'];
  const alarms = findings.filter(isAlarm);
  if (use.obstacle === 'sketch') {
    return {
      severity,
      text: `${obstacle}, and the rest is not judged.${alarms.length > 0 ? ` ${faultsText(alarms)}.` : ''}`,
    };
  }
  if (use.text === null) return { severity, text: `${obstacle}, so nothing is known about DTX.` };

  const dtx = `${use.obstacle ? `${obstacle}. In RTP: ` : ''}${use.text}`;
  const outcome = alarms.length > 0 ? `${dtx}. ${faultsText(alarms)}.` : dtx + NO_FAULT;
  if (hiddenRules.length === 0) return { severity, text: outcome };
  return { severity, text: `${alarms.length > 0 ? outcome : `${dtx}.`} ${hiddenText(hiddenRules)}` };
}

/** Findings of severity info can add up to a cause, and their channels are then not free of faults. */
export function noteCausesInVerdicts(causes: readonly Cause[], findings: readonly Finding[]): void {
  causes.forEach((cause, position) => {
    for (const { channel } of cause.severity === 'info' ? [] : cause.findings.map((id) => findings[id])) {
      if (channel.verdict.severity !== 'info') continue;
      const text = `${channel.verdict.text.replace(NO_FAULT, '.')} It has a share in cause ${position + 1}.`;
      channel.verdict = { ...channel.verdict, severity: 'warning', text };
    }
  });
}

function hiddenText(rules: readonly RuleId[]): string {
  return `The profile hides faults of ${listText(rules)}.`;
}

function speechlessText(calls: readonly SpeechlessCall[]): string {
  const [{ bts, gateway }] = calls;
  const shared = [
    ...(calls.every((call) => call.bts === bts) ? [`BTS ${bts}`] : []),
    ...(calls.every((call) => call.gateway === gateway) ? [`gateway ${gateway}`] : []),
  ];
  const where = calls.length > 1 && shared.length > 0 ? ` (all of ${listText(shared)})` : '';
  return `${plural(calls.length, 'connected call')} with no speech in the capture${where}`;
}

function unjudgedText({ codecs, speechlessCalls }: UnjudgedSpeech): string {
  const names = listText([...new Set(codecs)].map((codec) => (codec === 'unknown' ? 'an unknown codec' : codec)));
  const parts = [
    ...(codecs.length > 0 ? [`${plural(codecs.length, 'stream')} in ${names}`] : []),
    ...(speechlessCalls.length > 0 ? [speechlessText(speechlessCalls)] : []),
  ];
  return parts.length > 0 ? ` Not judged: ${listText(parts)}.` : '';
}

export function captureVerdict(
  channels: readonly WeighedChannel[],
  findings: readonly Finding[],
  causes: readonly Cause[],
  unjudged: UnjudgedSpeech,
): Verdict {
  const { severity, text } = channelsVerdict(channels, findings, causes);
  const rest = unjudgedText(unjudged);
  const partial = rest !== '' || channels.length === 0 || channels.some(({ channel }) => channel.verdict.partial);
  // "No fault is found" alone means that every call was judged.
  return { severity, text: (rest ? text.replace(/(o fault is found)\./, '$1 there.') : text) + rest, partial };
}

function channelsVerdict(
  channels: readonly WeighedChannel[],
  findings: readonly Finding[],
  causes: readonly Cause[],
): Outcome {
  if (channels.length === 0) return { severity: null, text: 'No GSM speech is found.' };
  if (channels.length === 1) return channels[0].channel.verdict;
  const alarmCauses = causes.filter(isAlarm);
  const hiddenRules = [...new Set(channels.flatMap((channel) => channel.hiddenRules))];
  const withDtx = channels.filter(({ dtx }) => dtx.isInUse).length;
  const undecodable = channels.filter(({ dtx }) => dtx.obstacle === 'undecodable').length;
  const hopping = channels.filter(({ dtx }) => dtx.obstacle === 'hopping').length;
  const all = plural(channels.length, 'channel');
  const parts = [withDtx === 0 ? `no DTX is seen on ${all}` : `DTX is in use on ${withDtx} of ${all}`];
  const unreadable = channels.filter(({ dtx }) => dtx.hasUnreadablePackets).length;
  if (withDtx === 0 && unreadable > 0) parts.push(`${unreadable} of them have packets that cannot be read`);
  if (undecodable > 0) parts.push(`the bursts of ${undecodable} cannot be decoded`);
  const sketches = channels.filter(({ dtx }) => dtx.obstacle === 'sketch').length;
  if (sketches > 0) parts.push(`the log shows only some frames of ${sketches}`);
  if (hopping > 0) parts.push(`the hopping of ${hopping} cannot be followed`);
  const calls = new Set(channels.map(({ channel }) => channel.call)).size;
  const outcomes = [
    ...(alarmCauses.length > 0 ? [`${causesText(alarmCauses, calls)}.`] : []),
    ...(hiddenRules.length > 0 ? [hiddenText(hiddenRules)] : []),
  ];
  const outcome =
    outcomes.join(' ') || `No fault is found${undecodable + hopping + sketches > 0 ? ' in the rest' : ''}.`;
  const severity = worstSeverityOf([...findings, ...causes]);
  return { severity, text: `${capitalised(parts.join('; '))}. ${outcome}` };
}
