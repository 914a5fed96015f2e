// These functions are sent to the page as text, so each uses nothing from outside itself.
// That rules out class fields too, which Playwright compiles to calls of its own helpers.

/** A remote ICE candidate that a page is about to try. */
export interface Candidate {
  port: number;
  type: RTCIceCandidateType;
}

/** Gives the 127.0.0.1 port at which to reach a candidate, or undefined to drop it. */
export type CandidateRoute = (candidate: Candidate) => number | undefined | Promise<number | undefined>;

/** Makes every peer connection offer and try only UDP candidates on 127.0.0.1. */
export function confineCandidates(): void {
  const [PROTOCOL, ADDRESS, PORT, TYPE] = [2, 4, 5, 7];
  const page = globalThis as { routeCandidate?: CandidateRoute };

  const toLoopback = (line: string): string | undefined => {
    const words = line.split(' ');
    if (words[PROTOCOL]?.toLowerCase() !== 'udp' || words[ADDRESS].includes(':')) return undefined;
    words[ADDRESS] = '127.0.0.1';
    return words.join(' ');
  };
  const route = async (line: string): Promise<string | undefined> => {
    const words = toLoopback(line)?.split(' ');
    if (!words || !page.routeCandidate) return words?.join(' ');
    const port = await page.routeCandidate({ port: Number(words[PORT]), type: words[TYPE] as RTCIceCandidateType });
    words[PORT] = String(port);
    return port ? words.join(' ') : undefined;
  };
  const rewriteLines = <Line>(sdp: string, rewrite: (line: string) => Line): (Line | string)[] =>
    sdp.split('\r\n').map((line) => (line.startsWith('a=candidate:') ? rewrite(line) : line));
  const joinLines = (lines: (string | undefined)[]): string => lines.filter((line) => line !== undefined).join('\r\n');
  const confine = <Description extends { type: RTCSdpType; sdp?: string }>(description: Description): Description =>
    ({ type: description.type, sdp: joinLines(rewriteLines(description.sdp ?? '', toLoopback)) }) as Description;

  const { prototype } = RTCPeerConnection;
  for (const name of ['createOffer', 'createAnswer'] as const) {
    const create = prototype[name] as (options?: RTCOfferOptions) => Promise<RTCSessionDescriptionInit>;
    Object.assign(prototype, {
      async [name](options?: RTCOfferOptions) {
        return confine(await create.call(this, options));
      },
    });
  }

  // Routing is asynchronous, and must not reorder descriptions and candidates.
  const queues = new WeakMap<RTCPeerConnection, Promise<void>>();
  const inOrder = async (connection: RTCPeerConnection, step: () => Promise<void>): Promise<void> => {
    const result = queues.get(connection)?.then(step) ?? step();
    queues.set(
      connection,
      result.catch(() => {}),
    );
    await result;
  };

  globalThis.RTCPeerConnection = class extends RTCPeerConnection {
    constructor(configuration?: RTCConfiguration) {
      super(configuration);
      this.addEventListener('icecandidate', (event) => {
        if (!event.candidate?.candidate) return;
        const candidate = toLoopback(event.candidate.candidate);
        if (!candidate) return event.stopImmediatePropagation();
        const value = new RTCIceCandidate({ ...event.candidate.toJSON(), candidate });
        Object.defineProperty(event, 'candidate', { value });
      });
    }

    override get localDescription(): RTCSessionDescription | null {
      const description = super.localDescription;
      return description && new RTCSessionDescription(confine(description));
    }

    override setRemoteDescription({ type, sdp = '' }: RTCSessionDescriptionInit): Promise<void> {
      return inOrder(this, async () =>
        super.setRemoteDescription({ type, sdp: joinLines(await Promise.all(rewriteLines(sdp, route))) }),
      );
    }

    override addIceCandidate(init?: RTCIceCandidateInit | null): Promise<void> {
      return inOrder(this, async () => {
        // An end-of-candidates mark and a malformed line name no address, and the browser's answer to them matters.
        if (!init?.candidate || init.candidate.split(' ').length <= PORT) return super.addIceCandidate(init);
        const { sdpMid, sdpMLineIndex, usernameFragment } = init;
        const candidate = await route(init.candidate);
        if (candidate) await super.addIceCandidate({ candidate, sdpMid, sdpMLineIndex, usernameFragment });
      });
    }
  };
}
