// A thread that analyses one file after another. It is an entry point of the build.
import { parentPort, workerData } from 'node:worker_threads';
import { analyzeForReport } from '../../engine/open-capture';
import type { BatchEntry } from '../../engine/report/batch';
import { reportOf } from '../../engine/report/report';
import { fileSource } from '../../host/file-source';

async function analyze(file: string): Promise<BatchEntry> {
  try {
    return { file, ...reportOf(await analyzeForReport([fileSource(file)], workerData)) };
  } catch (error) {
    return { file, error: error instanceof Error ? error.message : String(error) };
  }
}

parentPort?.on('message', async (file: string) => parentPort?.postMessage(await analyze(file)));
