// Loads the engine, so commands import it only once they run.
import type { ByteSource, Task } from '../capture/types';
import type { AnalysisOptions } from '../correlator/options';
import { analyzeForReport, analyzeCapture, openCapture } from '../engine/open-capture';
import { warningsOf } from '../engine/report/report';
import type { AnalysedCapture, OpenCapture } from '../engine/types';
import { fileSource, STANDARD_INPUT } from '../host/file-source';
import { type InputFlags, optionsOf } from '../host/analysis-options';
import { withProgress } from './progress';
import { warn } from './terminal';

/** Analyses the files as one capture, with progress and warnings on standard error. */
export function analyzeFiles(files: readonly string[], flags: InputFlags): Promise<AnalysedCapture> {
  return read(analyzeForReport, files, flags);
}

/** As `analyzeFiles`, with the frames of every track. */
export function analyzeTracksOfFiles(files: readonly string[], flags: InputFlags): Promise<AnalysedCapture> {
  return read(analyzeCapture, files, flags);
}

/** As `analyzeFiles`, with the packets kept within reach. */
export function openFiles(files: readonly string[], flags: InputFlags): Promise<OpenCapture> {
  return read(openCapture, files, flags);
}

async function read<Capture extends AnalysedCapture>(
  open: (sources: readonly ByteSource[], options: AnalysisOptions, task: Task) => Promise<Capture>,
  files: readonly string[],
  flags: InputFlags,
): Promise<Capture> {
  if (files.indexOf(STANDARD_INPUT) !== files.lastIndexOf(STANDARD_INPUT)) {
    throw new Error('Standard input can be read only once.');
  }
  const options = await optionsOf(flags);
  const capture = await withProgress('Reading', (task) => open(files.map(fileSource), options, task));
  warningsOf(capture).forEach(warn);
  return capture;
}
