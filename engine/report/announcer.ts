import type { Timestamp } from '../../capture/timestamp';
import type { Finding, JudgedCall } from '../../correlator/model';
import { clockTimeOf, roundedSeconds } from '../formatting';
import { channelFactsOf, findingFactsOf } from './report';
import { type LiveFinding, REPORT_SCHEMA as schema, type WatchEvent } from './schema';

interface Announced {
  readonly finding: LiveFinding;
  readonly channelKey: string;
}

/**
 * Decides what to tell of calls that are judged again and again. A provisional finding may be a packet that is only
 * late, so it is announced when two polls in a row have it, and withdrawn when two in a row have not.
 */
export class Announcer {
  /** By the finding's key, until its call ends. */
  private readonly announced = new Map<string, Announced>();
  /** The standing of each finding at the poll before. */
  private before = new Map<string, string>();
  private count = 0;

  constructor(
    private readonly emit: (event: WatchEvent) => void,
    private readonly epoch: () => Timestamp,
  ) {}

  polled(openCalls: readonly JudgedCall[]): void {
    const findings = openCalls.flatMap((call) => call.findings);
    const now = new Map(findings.map((finding) => [finding.key, standingOf(finding)]));
    for (const key of this.announced.keys()) {
      if (!now.has(key) && !this.before.has(key)) this.withdraw(key);
    }
    for (const finding of findings) {
      if (this.before.get(finding.key) === standingOf(finding)) this.announce(finding, true);
    }
    this.before = now;
  }

  callEnded({ channels, findings, startTime, endTime }: JudgedCall): void {
    if (channels.length === 0) return;
    const finals = findings.map((finding) => this.announce(finding, false));
    for (const { key } of findings) this.announced.delete(key);
    for (const [key, { channelKey }] of this.announced) {
      if (channels.some((channel) => channel.key === channelKey)) this.withdraw(key);
    }
    this.emit({
      schema,
      event: 'call',
      at: this.clockAt(endTime),
      start: roundedSeconds(startTime),
      end: roundedSeconds(endTime),
      severity: findings.at(0)?.severity ?? null,
      channels: channels.map(channelFactsOf),
      findings: finals,
    });
  }

  /** Every call has ended, so what none of them confirmed is void. */
  finish(): void {
    for (const key of this.announced.keys()) this.withdraw(key);
  }

  private announce(finding: Finding, provisional: boolean): LiveFinding {
    const { key, channel, occurrences } = finding;
    const earlier = this.announced.get(key)?.finding;
    const live: LiveFinding = {
      id: earlier?.id ?? ++this.count,
      at: this.clockAt(occurrences[0].packetTime),
      label: channel.label,
      place: channel.place,
      ...findingFactsOf(finding),
    };
    this.announced.set(key, { finding: live, channelKey: channel.key });
    if (!earlier || standingOf(earlier) !== standingOf(live)) {
      this.emit({ schema, event: 'finding', provisional, ...live });
    }
    return live;
  }

  private withdraw(key: string): void {
    const finding = this.announced.get(key)?.finding;
    if (!finding) return;
    this.announced.delete(key);
    const { id, rule, label, place } = finding;
    this.emit({ schema, event: 'withdrawn', id, rule, label, place });
  }

  private clockAt(time: number): string | null {
    return clockTimeOf(this.epoch(), time);
  }
}

/** What makes a finding worth telling again. Its count of occurrences does not. */
function standingOf({ severity, blame }: Pick<LiveFinding, 'severity' | 'blame'>): string {
  return `${severity} ${blame}`;
}
