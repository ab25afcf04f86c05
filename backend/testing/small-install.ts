import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { appPaths } from '../app-paths';

/** A package with a page, a script and one sample, and a config folder, all removed after the test. */
export function smallInstall() {
  const root = mkdtempSync(join(tmpdir(), 'dtxscope-test-'));
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(root, { recursive: true, force: true });
  });
  vi.stubEnv('DTXSCOPE_CONFIG_DIR', join(root, 'config'));

  function write(name: string, content: string, mode = 0o644) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content, { mode });
    return path;
  }

  write('package.json', '{}');
  write('dist/renderer/index.html', 'the page');
  write('dist/renderer/assets/worker.js', 'the worker');
  write('samples/index.json', JSON.stringify([{ file: 'a call.pcap', title: 'A call', shows: 'Speech.' }]));
  write('samples/a call.pcap', 'the sample');
  return { root, paths: appPaths(root), write };
}
