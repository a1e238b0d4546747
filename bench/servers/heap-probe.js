// Loaded ahead of a server that was started with --expose-gc. It answers any message with the live heap.
process.on('message', () => {
  globalThis.gc();
  process.send(process.memoryUsage().heapUsed);
});
