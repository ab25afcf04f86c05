// What runs in the thread that helps to decode. It imports nothing, so that the thread starts quickly.

/** What the host must send to that thread. */
export interface HelperStart {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly jobQueue: number;
}

interface HelperExports {
  serve(queue: number): void;
  breakOffRunningJob(): void;
}

function onlyForMainThread(): never {
  throw new Error('The helper has called what is for the main thread alone.');
}

/** Never returns. The thread sleeps while there is nothing to decode. */
export function helpToDecode({ module, memory, jobQueue }: HelperStart): void {
  const imports = {
    env: { memory },
    memory: { outOfMemory: onlyForMainThread, isMainThread: 0 },
    jobs: { jobBrokenOff: onlyForMainThread },
  };
  const { serve, breakOffRunningJob } = new WebAssembly.Instance(module, imports).exports as unknown as HelperExports;
  try {
    serve(jobQueue);
  } finally {
    breakOffRunningJob();
  }
}
