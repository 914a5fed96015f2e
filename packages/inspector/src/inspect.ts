import { checkOptionNames } from '@rallynet/bitstream/internal';
import type { Peer } from '@rallynet/peer';
import type { ReplicaManager } from '@rallynet/replica';
import { inspectorError } from './errors.ts';
import { Monitor, SAMPLE_INTERVAL_MS } from './sampling/monitor.ts';
import { Overlay } from './view/overlay.ts';

/** The options of `inspect`. */
export interface InspectorOptions {
  /** Where the overlay goes. The default is the page's body; a game in full screen passes that element. */
  parent?: Element;
  /** Called when the user closes the overlay with its button. */
  onClose?(): void;
}

/** An open inspector. */
export interface Inspector {
  /** Removes the overlay, and undoes any network conditions set through it. Harmless if repeated. */
  close(): void;
}

/** Overlays the page with a live view of a room, of a peer, or of a peer and its replica manager. */
export function inspect(
  target: Peer | { peer: Peer; replicas?: ReplicaManager },
  options: InspectorOptions = {},
): Inspector {
  const { peer = target as Peer, replicas }: { peer?: Peer; replicas?: ReplicaManager } = Object(target);
  if (typeof peer?.getStatistics !== 'function' || (replicas && typeof replicas.getStatistics !== 'function')) {
    throw inspectorError('invalid-argument', 'Pass a room (await joinRoom first), a Peer, or { peer, replicas }.');
  }
  checkOptionNames(options, ['parent', 'onClose']);
  if (
    (options.parent && typeof options.parent.append !== 'function') ||
    (options.onClose && typeof options.onClose !== 'function')
  ) {
    throw inspectorError('invalid-argument', 'The options are parent, an element, and onClose, a function.');
  }
  if (options.parent?.localName === 'canvas') {
    throw inspectorError(
      'invalid-argument',
      'A canvas does not show its children. As parent, pass an element around it.',
    );
  }
  if (typeof document === 'undefined') {
    throw inspectorError('no-document', 'The inspector needs a page. Elsewhere, read peer.getStatistics().');
  }

  const monitor = new Monitor(peer, replicas);
  const overlay = new Overlay(peer, replicas, () => {
    close();
    options.onClose?.();
  });
  (options.parent ?? document.body ?? document.documentElement).append(overlay.element);
  const refresh = (): void => overlay.show(monitor.sample());
  // The page's timer, not the peer's: a simulated clock may stand still, and must not be kept busy by us.
  const timer = setInterval(refresh, SAMPLE_INTERVAL_MS);
  refresh();

  function close(): void {
    clearInterval(timer);
    overlay.remove();
  }
  return { close };
}
