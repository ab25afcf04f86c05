// Each way of failing has its own message, keeps what was captured, and leaves no tcpdump behind.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { capturers, childrenOf, until, Watch } from './processes';
import { type Sshd, WITHOUT_CAPTURE_RIGHT } from './sshd';
import { FAULT, sendCall } from './traffic';

export async function checkFailures(scratch: string, sshd: Sshd): Promise<void> {
  const noPrograms = { PATH: join(scratch, 'nothing') };
  await Promise.all([
    fails(new Watch(['ssh://bts'], noPrograms), /ssh cannot be started/),
    fails(new Watch(['ssh://absent'], sshd.env), /absent cannot be reached \(.*Connection refused/),
    fails(new Watch(['ssh://stranger'], sshd.env), /host key of stranger is not known/),
    fails(new Watch(['ssh://impostor'], sshd.env), /host key of impostor has changed/),
    fails(new Watch(['ssh://locked'], sshd.env), /locked refused the login/),
    fails(new Watch(['ssh://bare'], sshd.env), /bare has no tcpdump/),
    fails(new Watch(['ssh://unprivileged'], sshd.env), /no right to capture on unprivileged/),
    fails(new Watch(['ssh://bts', '-i', 'eth9'], sshd.env), /bts has no interface eth9/),
    fails(new Watch(['-i', 'lo'], noPrograms), /needs dumpcap or tcpdump/),
    fails(new Watch(['-i', 'lo'], {}, WITHOUT_CAPTURE_RIGHT), /no right to capture on lo/),
    fails(new Watch(['-i', 'eth9']), /This computer has no interface eth9/),
  ]);
  await checkFullDisk(join(scratch, 'small-disk'));
  await checkBrokenLink(sshd, 'SIGKILL');
  await checkBrokenLink(sshd, 'SIGSTOP');

  const killed = new Watch(['ssh://bts'], sshd.env);
  await until('the far tcpdump runs', () => capturers() === 1);
  killed.child.kill('SIGKILL');
  await until('the far tcpdump has ended with a watch that was killed', () => capturers() === 0);
}

async function fails(watch: Watch, message: RegExp): Promise<void> {
  assert.equal(await watch.status(), 2, watch.stderr);
  assert.match(watch.stderr, message);
  console.log(watch.stderr.trim().split('\n').at(-1));
}

async function checkFullDisk(disk: string): Promise<void> {
  mkdirSync(disk);
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=16k', 'none', disk]);
  try {
    const watch = new Watch(['-', '--save-faulty', disk]);
    watch.child.stdin.end(readFileSync('samples/afs-faults.pcap.gz'));
    await fails(watch, /no space left on device. Make room/);
    assert.ok(watch.report.findings.length > 0);
    assert.deepEqual(readdirSync(disk), []);
  } finally {
    execFileSync('umount', [disk]);
  }
}

/** The sshd of the session is killed, or falls silent. */
async function checkBrokenLink(sshd: Sshd, signal: NodeJS.Signals): Promise<void> {
  const watch = new Watch(['ssh://bts'], sshd.env);
  await until('the far tcpdump runs', () => capturers() === 1);
  await sendCall('talk 30, pause 30, talk 20');
  const withDescendants = (pid: number): number[] => [pid, ...childrenOf(pid).flatMap(withDescendants)];
  const isSshd = (pid: number): boolean => readFileSync(`/proc/${pid}/comm`, 'utf8').startsWith('sshd');
  const session = childrenOf(sshd.pid).flatMap(withDescendants).filter(isSshd);
  for (const pid of session) process.kill(pid, signal);
  try {
    await fails(watch, /The link to bts broke/);
  } finally {
    if (signal === 'SIGSTOP') for (const pid of session.toReversed()) process.kill(pid, 'SIGCONT');
  }
  assert.ok(watch.report.findings.some(({ rule }) => rule === FAULT));
  await until('the far tcpdump has ended', () => capturers() === 0);
}
