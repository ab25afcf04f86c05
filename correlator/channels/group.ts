import type { RadioRecording } from '../air/radio-recording';
import type { StreamRecording } from '../rtp/stream-recording';
import type { CallRegistry } from '../signalling/call-registry';
import type { LchanCall } from '../signalling/lchan-call';
import { endpointText } from '../phrases';
import type { RadioPart } from '../air/presence';
import type { ChannelDraft } from './draft';
import { groupByLchan, radioPartsOf } from './group-radio';
import { arrangeLogs } from './arrange-logs';

/** Without signalling, two ports that were quiet this long are serving another call. */
const NEW_CALL_AFTER_SECONDS = 5;

/** Sorts recordings into channels by what signalling says, and the rest by where and when they were seen. */
export function groupRecordings(
  radio: readonly RadioRecording[],
  streams: readonly StreamRecording[],
  registry: CallRegistry,
): ChannelDraft[] {
  const signalled = new Map<LchanCall, ChannelDraft>();
  const draftOf = (call: LchanCall): ChannelDraft => {
    const draft = signalled.get(call) ?? { call, radio: [], streams: [] };
    signalled.set(call, draft);
    return draft;
  };

  const blindRadio: RadioPart[] = [];
  for (const part of radio.length > 0 ? radioPartsOf(radio) : []) {
    if (part.recording.call) draftOf(part.recording.call).radio.push(part);
    else blindRadio.push(part);
  }

  const unbound: StreamRecording[] = [];
  for (const recording of streams) {
    const binding = registry.bindingOfStream(recording);
    if (binding) draftOf(binding.call).streams.push({ recording, direction: binding.direction });
    else unbound.push(recording);
  }
  return [...arrangeLogs([...signalled.values(), ...groupByLchan(blindRadio)]), ...groupByEndpoints(unbound)];
}

function groupByEndpoints(recordings: readonly StreamRecording[]): ChannelDraft[] {
  const latest = new Map<string, { draft: ChannelDraft; last: StreamRecording }>();
  const drafts: ChannelDraft[] = [];
  for (const recording of recordings) {
    const { flow, transport, ssrc, override } = recording;
    const ends = [endpointText(flow.source), endpointText(flow.destination)].sort();
    const key = [...ends, transport === 'osmux' ? ssrc : ''].join(' ');
    let entry = latest.get(key);
    if (!entry || servesAnotherCall(recording, entry.last)) {
      entry = { draft: { call: null, radio: [], streams: [] }, last: recording };
      latest.set(key, entry);
      drafts.push(entry.draft);
    }
    entry.draft.streams.push({ recording, direction: override.direction ?? 'unknown' });
    if (recording.lastPacket > entry.last.lastPacket) entry.last = recording;
  }
  return drafts;
}

function servesAnotherCall(later: StreamRecording, earlier: StreamRecording): boolean {
  const [ownLeg, otherLeg] = [later, earlier].map(({ gatewayLegs }) => gatewayLegs.source ?? gatewayLegs.destination);
  const sharesLeg = Object.values(earlier.gatewayLegs).includes(ownLeg);
  if (ownLeg !== null && otherLeg !== null) return !sharesLeg;
  // An Osmux circuit has no SSRC to change, so a second stream one way is a second call.
  if (later.transport === 'osmux' && later.flow === earlier.flow) return true;
  return later.firstPacket > earlier.lastPacket && later.firstTime - earlier.lastTime > NEW_CALL_AFTER_SECONDS;
}

/** Gives each stream of unknown direction the one that follows from another between the same two ends. */
export function spreadDirections({ streams }: ChannelDraft): void {
  for (const part of streams) part.direction = part.recording.override.direction ?? part.direction;
  const known = streams.find(({ direction }) => direction !== 'unknown');
  if (!known) return;
  const opposite = known.direction === 'uplink' ? 'downlink' : 'uplink';
  for (const part of streams.filter(({ direction }) => direction === 'unknown')) {
    part.direction = part.recording.flow === known.recording.flow ? known.direction : opposite;
  }
}
