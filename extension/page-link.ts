/** A way to reach the stores in the content script's frame. */
export interface PageLink {
  send(message: string): void;
}

export interface PageListener {
  /** A store is being made. */
  onStore(): void;
  /** Whatever the page sent, which may be anything. */
  onMessage(message: unknown): void;
}
