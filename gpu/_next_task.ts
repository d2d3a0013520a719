/**
 * Lets the event loop turn once, which is when Deno reports a lost device. A call that reads
 * nothing back would otherwise never hear of it. Unlike a timer, a message is never delayed.
 */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      port2.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
