import { useLayoutEffect, useRef, useState, type RefObject } from 'react';
import type { EventId } from '../../recording/protocol';
import { useSize, type CssPixels } from '../use-size';

export const ROW_HEIGHT: CssPixels = 20;

/**
 * Firefox lays out nothing taller than 17 million pixels, which a full recording would pass. Beyond this, a
 * pixel of the scrollbar stands for several of the list: a thing that virtual-list libraries do not do.
 */
const MAX_HEIGHT: CssPixels = 8_000_000;

export interface RowWindow {
  /** The rows to draw, and the empty space that stands for the others. */
  from: number;
  to: number;
  above: CssPixels;
  below: CssPixels;
  rowsPerPage: number;
  /** It stays at the end as rows arrive. */
  following: boolean;
  follow: () => void;
  /** Brings a row into view, and stops following. */
  show: (row: number) => void;
  onScroll: () => void;
}

/** Which rows are in view. Unless it follows the end, the top one stays put as others come and go. */
export function useRowWindow<T extends HTMLElement>(rows: Uint32Array): [RefObject<T | null>, RowWindow] {
  const scroller = useRef<T>(null);
  const viewport = useSize(scroller).height;
  const [scrollTop, setScrollTop] = useState(0);
  const [following, setFollowing] = useState(true);
  const anchor = useRef<{ event: EventId; within: CssPixels; scrollTop: CssPixels }>(null);

  const full = rows.length * ROW_HEIGHT;
  const height = Math.min(full, MAX_HEIGHT);
  const scale = full > height ? (full - viewport) / (height - viewport) : 1;
  const end = Math.max(0, full - viewport);
  const top = following ? end : Math.min(end, scrollTop * scale);

  function remember(element: HTMLElement): void {
    const listTop = element.scrollTop * scale;
    const event = rows[Math.floor(listTop / ROW_HEIGHT)] ?? 0;
    anchor.current = { event, within: listTop % ROW_HEIGHT, scrollTop: element.scrollTop };
    setScrollTop(element.scrollTop);
  }

  function scrollTo(listTop: CssPixels): void {
    if (!scroller.current) return;
    scroller.current.scrollTop = listTop / scale;
    remember(scroller.current);
  }

  useLayoutEffect(() => {
    // oxlint-disable-next-line react/set-state-in-effect -- the browser says where the scroll ended up
    if (following) return scrollTo(end);
    // The user has scrolled since, and that event is yet to come.
    if (!anchor.current || anchor.current.scrollTop !== scroller.current?.scrollTop) return undefined;
    const row = rows.indexOf(anchor.current.event);
    const wanted = row * ROW_HEIGHT + anchor.current.within;
    return row >= 0 && Math.abs(wanted - top) > scale ? scrollTo(wanted) : undefined;
    // oxlint-disable-next-line react/exhaustive-deps -- only these move the list; scrolling must not
  }, [rows, viewport, following]);

  const from = Math.max(0, Math.floor(top / ROW_HEIGHT) - 4);
  const to = Math.min(rows.length, Math.ceil((top + viewport) / ROW_HEIGHT) + 4);
  const above = Math.max(0, top / scale + from * ROW_HEIGHT - top);
  const view: RowWindow = {
    from,
    to,
    above,
    below: Math.max(0, height - above - (to - from) * ROW_HEIGHT),
    rowsPerPage: Math.max(1, Math.floor(viewport / ROW_HEIGHT) - 1),
    following,
    follow: () => setFollowing(true),
    show(row) {
      setFollowing(false);
      scrollTo(Math.min(row * ROW_HEIGHT, Math.max(top, (row + 1) * ROW_HEIGHT - viewport)));
    },
    onScroll() {
      const element = scroller.current;
      if (!element || element.scrollTop === anchor.current?.scrollTop) return;
      setFollowing(element.scrollTop >= height - viewport - 1);
      remember(element);
    },
  };
  return [scroller, view];
}
