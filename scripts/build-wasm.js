// Compiles the WebAssembly kernels. There are none yet.
export {};
