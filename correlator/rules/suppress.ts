import { FrameKind } from '../../dissectors/frame';
import { type ChannelContext, pairingInto } from '../channels/context';
import { lowerBound } from '../column';
import type { Track } from '../track';
import { bufferUnderruns } from './buffer-underruns';
import type { RuleId } from '../catalog/rules';
import type { Hit } from '../catalog/hit';
import { ORDER_RULES, SUPPRESSION_ROWS } from './suppression-table';

/** A hit with its periods counted on the most upstream track that it is aligned with. */
interface Placed {
  readonly hit: Hit;
  readonly origin: Track;
  /** Taps between `origin` and the hit; a cross hit lies halfway to its track. */
  readonly depth: number;
  readonly since: number;
  readonly from: number;
  readonly to: number;
}

/** For each hit that is not reported: the hit that explains it, or null if it is no fault at all. */
export type Explanations = Map<Hit, Hit | null>;

/** These look the same at every tap, so a later tap only repeats them. */
const PASSED_ON: readonly RuleId[] = ['radio-loss', 'mode-not-in-set', 'dtx-not-allowed'];
/** These cover all the time since their evidence began. */
const SPANS: readonly RuleId[] = ['rtp-timestamp', 'rtp-clock-drift', 'rtp-delay-change'];
/** Interleaving and the queue of a BTS can move one fault by this much between taps. */
const ECHO_PERIODS = 3;

type Reach = (cause: Placed, effect: Placed) => boolean;

/** A fault of a track also reaches the cross rules that lead to it. */
const REACHES: Record<string, Reach> = {
  'own-and-later': (cause, effect) => effect.depth >= Math.ceil(cause.depth) - 0.5,
  later: (cause, effect) => effect.depth > cause.depth,
  any: () => true,
};

export function explain(context: ChannelContext, hits: readonly Hit[]): Explanations {
  const explanations: Explanations = new Map();
  if (hits.length === 0) return explanations;
  const broken = new Set(hits.map(({ rule }) => rule));
  const isBroken = (rule: RuleId): boolean => broken.has(rule);
  const rows = SUPPRESSION_ROWS.filter(
    ({ causes, consequences }) => causes.some(isBroken) && consequences.some(isBroken),
  );
  const hasLaterTaps = context.pairings.length > 0;
  const placed = rows.length > 0 || hasLaterTaps ? hits.map((hit) => place(context, hit)) : [];
  placed.sort((first, second) => first.from - second.from);

  for (const { causes, consequences, margin, when, spares, reach } of rows) {
    const able = among(placed, causes).filter(({ hit }) => when?.(hit) ?? true);
    const effects = able.length > 0 ? among(placed, consequences).filter(({ hit }) => !spares?.(hit)) : [];
    silence(explanations, able, effects, margin, REACHES[reach ?? 'own-and-later']);
  }
  if (hasLaterTaps) {
    for (const rule of PASSED_ON.filter(isBroken)) silenceRepeats(explanations, among(placed, [rule]), rule);
    silenceEchoes(explanations, placed);
    for (const [hit, cause] of bufferUnderruns(context, hits)) if (!explanations.has(hit)) explanations.set(hit, cause);
  }
  for (const hit of hits) if (hit.isEcho && !explanations.has(hit)) explanations.set(hit, null);
  return explanations;
}

function among(placed: readonly Placed[], rules: readonly RuleId[]): Placed[] {
  return placed.filter(({ hit }) => rules.includes(hit.rule));
}

function place(context: ChannelContext, hit: Hit): Placed {
  let { period, since = period, lastPeriod = period, track: origin } = hit;
  let depth = hit.isCross ? -0.5 : 0;
  for (let pairing = pairingInto(context, origin); pairing; pairing = pairingInto(context, origin)) {
    since = pairing.toUpstream(since);
    period = pairing.toUpstream(period);
    lastPeriod = pairing.toUpstream(lastPeriod);
    origin = pairing.upstream;
    depth++;
  }
  const earliest = Math.min(since, period, lastPeriod);
  const from = SPANS.includes(hit.rule) ? earliest : Math.min(period, lastPeriod);
  return { hit, origin, depth, since: earliest, from, to: Math.max(since, period, lastPeriod) };
}

/** `placed` are the hits of one rule of `PASSED_ON`. */
function silenceRepeats(explanations: Explanations, placed: readonly Placed[], rule: RuleId): void {
  const margin = rule === 'radio-loss' ? ECHO_PERIODS : Infinity;
  const isSameFault = (cause: Placed, effect: Placed): boolean =>
    effect.depth > cause.depth && effect.hit.variant === cause.hit.variant && effect.hit.subject === cause.hit.subject;
  const repeats = placed.filter(({ depth }) => depth > 0);
  silence(explanations, placed, repeats, margin, isSameFault);
}

/** `causes` are sorted by `from`. */
function silence(
  explanations: Explanations,
  causes: readonly Placed[],
  effects: readonly Placed[],
  margin: number,
  reaches: Reach,
): void {
  if (causes.length === 0) return;
  let furthest = -Infinity;
  const reachedSoFar = causes.map(({ to }) => (furthest = Math.max(furthest, to)));
  for (const effect of effects) {
    if (explanations.has(effect.hit)) continue;
    // The frame before an interval was seen, so only what comes after it can explain the interval.
    const since = Math.min(effect.since + 1, effect.from);
    for (let index = lowerBound(reachedSoFar, causes.length, since - margin); index < causes.length; index++) {
      const cause = causes[index];
      if (cause.from > effect.to + margin) break;
      if (cause.origin !== effect.origin || cause.to < since - margin || !reaches(cause, effect)) continue;
      const root = explanations.has(cause.hit) ? explanations.get(cause.hit)! : cause.hit;
      if (root === effect.hit) continue;
      explanations.set(effect.hit, root);
      break;
    }
  }
}

/**
 * Uplink taps and the downlink phy mirror the tap before them. Where that was observed, a fault of order is either its
 * fault or a cross rule's, or else only seems one because this tap sees less.
 */
function silenceEchoes(explanations: Explanations, placed: readonly Placed[]): void {
  const mirrors = ({ track }: Hit): boolean => track.direction === 'uplink' || track.tap === 'phy';
  const echoes = placed.filter(({ hit, depth }) => depth >= 1 && mirrors(hit) && ORDER_RULES.includes(hit.rule));
  const causes = placed.filter(({ hit }) => ORDER_RULES.includes(hit.rule) || hit.isCross);
  silence(explanations, causes, echoes, ECHO_PERIODS, REACHES.later);
  for (const { hit, origin, since, to } of echoes) {
    const isObserved = origin.kindAt(since) !== FrameKind.Unknown && origin.kindAt(to) !== FrameKind.Unknown;
    // A log may lack a line anywhere between, and then has not judged this.
    if (isObserved && !origin.log && !explanations.has(hit)) explanations.set(hit, null);
  }
}
