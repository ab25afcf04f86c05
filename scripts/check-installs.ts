// Installs dtxscope outside the checkout in each way that docs/install.md names, and uses what was installed.
// The git installs take the last commit, not the working tree. For Linux and macOS.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import type { Sample } from '../renderer/host/types';
import { checkLibraryExample } from './check-library';
import { launchTestBrowser } from './set-up/browser';
import { withRetries } from './set-up/network.js';

interface Install {
  command: string;
  samples: string;
}

const FAULTY_SAMPLE = 'bursts-ahs-faults.pcap.gz';
const PATIENCE_MS = 120_000;

const scratch = mkdtempSync(join(tmpdir(), 'dtxscope-installs-'));
// `npm run` passes on where it runs, which a user's shell would not.
const shellEnv = Object.entries(process.env).filter(([name]) => !/^npm_config_(\w+_)?prefix$/.test(name));
const env = { ...Object.fromEntries(shellEnv), DTXSCOPE_BROWSER: 'none', DTXSCOPE_CONFIG_DIR: join(scratch, 'config') };

function npm(cwd: string, ...args: string[]): string {
  // Installing this checkout has just filled npm's cache, so the registry need not be asked again.
  const flags = ['--prefer-offline', '--loglevel=error', '--no-audit', '--no-fund'];
  const run = withRetries(() => spawnSync('npm', [...args, ...flags], { cwd, env, encoding: 'utf8' }));
  assert.equal(run.status, 0, `npm ${args.join(' ')}: ${run.error ?? run.stderr}`);
  return run.stdout;
}

function installGlobally(spec: string): Install {
  const prefix = mkdtempSync(join(scratch, 'prefix-'));
  npm(scratch, 'install', '--global', `--prefix=${prefix}`, spec);
  return { command: join(prefix, 'bin/dtxscope'), samples: join(prefix, 'lib/node_modules/dtxscope/samples') };
}

function installInProject(project: string, spec: string): Install {
  const modules = join(project, 'node_modules');
  mkdirSync(modules, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{}');
  npm(project, 'install', spec);
  return { command: join(modules, '.bin/dtxscope'), samples: join(modules, 'dtxscope/samples') };
}

/** Returns the first finding's title. */
function checkAnalyze({ command, samples }: Install): string {
  const run = spawnSync(command, ['analyze', '--json', join(samples, FAULTY_SAMPLE)], {
    cwd: scratch,
    env,
    encoding: 'utf8',
  });
  assert.equal(run.status, 1, `analyze should report errors. ${run.error ?? run.stderr}`);
  return (JSON.parse(run.stdout) as { findings: { title: string }[] }).findings[0].title;
}

async function printedUrl(output: Readable): Promise<string> {
  let said = '';
  for await (const line of createInterface(output)) {
    const url = /^Open (http\S+)/.exec(line)?.[1];
    if (url) return url;
    said += `${line}\n`;
  }
  throw new Error(`dtxscope served no window:\n${said}`);
}

async function checkWindow({ command, samples }: Install, finding: string): Promise<void> {
  const listed = JSON.parse(readFileSync(join(samples, 'index.json'), 'utf8')) as Sample[];
  const sample = listed.find(({ file }) => file === FAULTY_SAMPLE);
  assert.ok(sample, `${FAULTY_SAMPLE} is not among the samples.`);
  const browser = await launchTestBrowser();
  const server = spawn(command, { cwd: scratch, env, stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(server, 'exit');
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(await printedUrl(server.stderr));
    await page.getByText(sample.title).click();
    await page.getByText(finding).first().waitFor();
  } finally {
    server.kill();
    await Promise.all([browser.close(), ended]);
  }
}

async function check(name: string, install: Install): Promise<void> {
  await checkWindow(install, checkAnalyze(install));
  console.log(`${name}: analyze and the window give the same finding for a packaged sample.`);
}

try {
  const tarball = npm('.', 'pack', `--pack-destination=${scratch}`).trim().split('\n').at(-1) ?? '';
  const gitUrl = `git+${pathToFileURL(process.cwd()).href}`;
  await check('npm install --global <tarball>', installGlobally(join(scratch, tarball)));
  installInProject(join(scratch, 'lab'), join(scratch, tarball));
  checkLibraryExample(join(scratch, 'lab'));
  await check('npm install <git URL>', installInProject(join(scratch, 'project'), gitUrl));
  await check('npm install --global <git URL>', installGlobally(gitUrl));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
