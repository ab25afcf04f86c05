// Speech that the capture shows or announces, and that has no channel. "No fault" must not cover it.
import type { RadioRecording } from '../air/radio-recording';
import { carriesNoSpeech } from '../rtp/other-codecs';
import type { StreamRecording } from '../rtp/stream-recording';
import { LONGEST_LEGAL_SECONDS } from '../rules/one-way';
import type { CallRegistry } from '../signalling/call-registry';
import type { LchanCall } from '../signalling/lchan-call';

export interface UnjudgedSpeech {
  /** The codec of each stream that is not AMR. */
  readonly codecs: readonly string[];
  /** Calls that RSL connects, and of which no frame is in the capture. */
  readonly speechlessCalls: number;
}

export function unjudgedSpeech(
  others: readonly StreamRecording[],
  streams: readonly StreamRecording[],
  radio: readonly RadioRecording[],
  registry: CallRegistry,
): UnjudgedSpeech {
  const heard = new Set([
    ...streams.map((stream) => registry.bindingOfStream(stream)?.call),
    ...radio.map(({ call }) => call),
  ]);
  return {
    codecs: others.filter(({ format }) => !carriesNoSpeech(format)).map(({ format }) => format.codec),
    speechlessCalls: registry.calls.filter((call) => !heard.has(call) && wasConnected(call)).length,
  };
}

/** The BTS reports measurements for as long as a channel is up. */
function wasConnected({ hasConnectAck, gateway, measurements }: LchanCall): boolean {
  const seconds = (measurements.at(-1)?.time ?? 0) - (measurements[0]?.time ?? 0);
  return hasConnectAck && gateway !== null && seconds > LONGEST_LEGAL_SECONDS;
}
