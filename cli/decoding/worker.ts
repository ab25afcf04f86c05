// The thread that helps to decode bursts. It is an entry point of the build.
import { workerData } from 'node:worker_threads';
import { helpToDecode } from '../../dissectors/um/kernel/helper';

helpToDecode(workerData);
