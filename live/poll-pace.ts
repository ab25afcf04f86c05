/** Two polls, and the wait for the first, stay well within the 2 s in which a finding is due. */
export const POLL_MILLISECONDS = 400;
/** Judging the open calls gets at most a fifth of the time, so that reading keeps up with a large site. */
const REST_PER_POLL_TIME = 4;
/** While reading is behind, what a poll finds is stale already, and packets may be dropped: it gets a twentieth. */
const REST_PER_POLL_TIME_WHEN_BEHIND = 19;
/** Reading that takes more of the time leaves no fifth to spare, or is working off a backlog. */
const BEHIND_SHARE = 0.8;

/** Decides when a watch judges its open calls again. Times are in milliseconds. */
export class PollPace {
  private pollTime = 0;
  private restTime = 0;

  /** Takes the time since the last question or poll: how long reading was busy, and how long it waited for packets. */
  isDueAfter(busy: number, waiting: number): boolean {
    this.restTime += busy + waiting;
    const isBehind = busy > BEHIND_SHARE * (busy + waiting);
    return this.restTime >= this.pollTime * (isBehind ? REST_PER_POLL_TIME_WHEN_BEHIND : REST_PER_POLL_TIME);
  }

  polled(pollTime: number): void {
    this.pollTime = pollTime;
    this.restTime = 0;
  }
}
