const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/**
 * Calls `listener` on the first Ctrl-C or SIGTERM; a second one ends the process as usual. Gives a
 * function that stops listening.
 */
export function onInterrupt(listener: (signal: NodeJS.Signals) => void): () => void {
  const stopListening = () => {
    for (const signal of SIGNALS) process.off(signal, once);
  };
  const once = (signal: NodeJS.Signals) => {
    try {
      listener(signal);
    } finally {
      stopListening();
    }
  };
  for (const signal of SIGNALS) process.on(signal, once);
  return stopListening;
}
