/** From another thread, unwinds whatever JavaScript the main thread is running, and leaves its heap alone. Opens no port. */
export async function breakOffMainThread(): Promise<void> {
  const { Session } = await import("node:inspector/promises");
  const inspector = new Session();
  inspector.connectToMainThread();
  await inspector.post("Runtime.terminateExecution").finally(() => inspector.disconnect());
}
