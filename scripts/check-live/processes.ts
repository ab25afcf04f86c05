import assert from 'node:assert/strict';
import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Report, WatchEvent } from '../../engine/report/schema';

const PATIENCE_MILLISECONDS = 60_000;
const children: ChildProcessWithoutNullStreams[] = [];

export function start([file, ...args]: readonly string[], env: NodeJS.ProcessEnv = {}): ChildProcessWithoutNullStreams {
  const child = spawn(file, args, { env: { ...process.env, ...env } });
  children.push(child);
  return child;
}

export function endAll(): void {
  for (const child of children) child.kill('SIGKILL');
}

export async function until(what: string, isSo: () => boolean): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MILLISECONDS; !isSo(); await sleep(50)) {
    assert.ok(Date.now() < deadline, `Waited in vain until ${what}.`);
  }
}

/** How many programs are capturing in this namespace: each has a packet socket that is bound to all protocols. */
export function capturers(): number {
  const sockets = readFileSync('/proc/net/packet', 'utf8').split('\n');
  return sockets.filter((line) => line.split(/\s+/)[3] === '0003').length;
}

export function childrenOf(pid: number | undefined): number[] {
  const listed = execFileSync('ps', ['-e', '-o', 'pid=,ppid='], { encoding: 'utf8' }).trim().split('\n');
  const pairs = listed.map((line) => line.trim().split(/\s+/).map(Number));
  return pairs.filter(([, parent]) => parent === pid).map(([child]) => child);
}

/** The built `dtxscope watch --json`. `wrapper` is a command that runs it. */
export class Watch {
  readonly child: ChildProcessWithoutNullStreams;
  readonly events: (WatchEvent & { printedAt: number })[] = [];
  stderr = '';
  private isClosed = false;

  constructor(args: readonly string[], env: NodeJS.ProcessEnv = {}, wrapper: readonly string[] = []) {
    this.child = start([...wrapper, process.execPath, 'dist/cli/dtxscope.js', 'watch', '--json', ...args], env);
    this.child.stdin.on('error', () => {});
    this.child.stderr.on('data', (text) => (this.stderr += text));
    this.child.on('close', () => (this.isClosed = true));
    createInterface(this.child.stdout).on('line', (line) => {
      this.events.push({ ...(JSON.parse(line) as WatchEvent), printedAt: Date.now() });
    });
  }

  get report(): Report {
    const last = this.events.at(-1);
    assert.ok(last?.event === 'report', `The last event is not the report. ${this.stderr}`);
    return last.report;
  }

  async status(): Promise<number | null> {
    await until('a watch has ended', () => this.isClosed);
    return this.child.exitCode;
  }
}
