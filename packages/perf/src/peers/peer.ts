/** A rival implementation that keeps its own time, as one in another process does. */
export interface Peer {
  /** Makes `leadIn` untimed calls, then `calls` more, and gives the milliseconds that those took. */
  time(calls: number, leadIn: number): number;
}

/** How a peer's time is to be read. */
export interface PeerOptions {
  /** A yardstick such as `memcpy` is shown, but never counts as the fastest rival. Default: false. */
  yardstick?: boolean;
  /** How many times more work the test does than this peer; its ratio allows for that. Default: 1. */
  scale?: number;
}
