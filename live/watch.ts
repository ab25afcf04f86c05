// A watch from start to end, for the command line and the library alike.
import { fstatSync } from 'node:fs';
import { performance } from 'node:perf_hooks';
import { isAlarm } from '../correlator/catalog/rules';
import type { JudgedCall } from '../correlator/model';
import type { AnalysisOptions } from '../correlator/options';
import { LiveCapture } from '../engine/live-capture';
import { reportOf } from '../engine/report/report';
import { REPORT_SCHEMA as schema, type WatchEvent } from '../engine/report/schema';
import { CallSaver } from './faulty-calls/call-saver';
import { POLL_MILLISECONDS, PollPace } from './poll-pace';
import { type LiveSourceSpec, openLiveSource } from './sources';

export interface WatchSettings {
  readonly options: AnalysisOptions;
  readonly signal: AbortSignal;
  /** The folder for a capture of each call with an error or a warning. */
  readonly saveFaulty?: string;
  readonly mayPrompt?: boolean;
}

/** The last event is the report. If the watch fails part-way, that is thrown after the report of what came before. */
export async function watchSource(
  spec: LiveSourceSpec,
  { options, signal, saveFaulty, mayPrompt }: WatchSettings,
  emit: (event: WatchEvent) => void,
): Promise<void> {
  const failed = new AbortController();
  // These run in the middle of reading or from a timer, where a throw would lose the report.
  const orStop = (action: () => void): void => {
    try {
      if (!failed.signal.aborted) action();
    } catch (error) {
      failed.abort(error);
    }
  };
  const source = openLiveSource(spec, AbortSignal.any([signal, failed.signal]), {
    mayPrompt,
    onWarning: (message) => emit({ schema, event: 'warning', message }),
  });
  const saver = saveFaulty === undefined ? undefined : new CallSaver(saveFaulty, options.ports);
  const live: LiveCapture = new LiveCapture(options, {
    onEvent: emit,
    onCallEnded: (call) => orStop(() => saver && isFaulty(call) && emit(saver.save(call, live.epoch))),
    observer: saver && {
      add(packet, facts) {
        try {
          if (!failed.signal.aborted) saver.add(packet, facts);
        } catch (error) {
          failed.abort(error);
        }
      },
      dropped: (count) => saver.dropped(count),
    },
  });

  const stopClock = isFinishedFile(spec) ? null : startClock(live, orStop);
  try {
    const { capture, failure } = await live.read(source);
    emit({ schema, event: 'report', report: reportOf(capture) });
    failed.signal.throwIfAborted();
    if (failure) throw failure;
  } finally {
    stopClock?.();
    saver?.dispose();
  }
}

function isFaulty({ findings }: JudgedCall): boolean {
  return findings.some(isAlarm);
}

/** Nothing in it is still going on, so each call can wait for its final judgement. */
function isFinishedFile({ kind }: LiveSourceSpec): boolean {
  return kind === 'stdin' && fstatSync(0).isFile();
}

/** Returns the function that stops it. */
function startClock(live: LiveCapture, run: (action: () => void) => void): () => void {
  const pace = new PollPace();
  let rested = performance.eventLoopUtilization();
  const tick = (): void => {
    const { active, idle } = performance.eventLoopUtilization(rested);
    if (pace.isDueAfter(active, idle)) {
      const started = performance.now();
      run(() => live.poll());
      pace.polled(performance.now() - started);
    }
    rested = performance.eventLoopUtilization();
    polls = setTimeout(tick, POLL_MILLISECONDS);
  };
  let polls = setTimeout(tick, POLL_MILLISECONDS);
  const seconds = setInterval(() => run(() => live.passSecond()), 1000);
  return () => {
    clearTimeout(polls);
    clearInterval(seconds);
  };
}
