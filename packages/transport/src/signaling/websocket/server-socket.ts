import { PROTOCOL_VERSION } from '../../protocol/limits.ts';
import type { ClientMessage, JoinRequest, ListRequest, ServerMessage } from '../../protocol/messages.ts';
import { type Check, shape, text } from '../../protocol/shape.ts';
import { badReply, type SignalingError, type SignalingErrorFactory } from './errors.ts';
import type { ServerAccess } from './options.ts';

const CLOSE_TOO_LARGE = 1009;
/** How long a goodbye gets to arrive, where the socket would outlive the program. */
const GOODBYE_MS = 1000;

/** The fields to expect after the type, for each type of message that the caller wants. */
export type Expected = Partial<Record<ServerMessage[0], Check[]>>;

/** One connection to a signaling server. */
export interface ServerSocket {
  /** Only for use once the server has answered. */
  send(message: ClientMessage | Uint8Array<ArrayBuffer>): void;
  /** Ends the connection with no further calls to its handlers. */
  close(goodbye?: boolean): void;
  /** Gives the connection up as broken, and reports that to `onEnd`. */
  drop(): void;
}

/** Throws for a malformed frame. Returns undefined for a type that is not expected, which a newer server may add. */
function parse(frame: string, expected: Expected): ServerMessage | undefined {
  const message: ServerMessage = JSON.parse(frame);
  if (!Array.isArray(message) || !text(32)(message[0])) throw message;
  if (!Object.hasOwn(expected, message[0])) return undefined;
  if (!shape(expected[message[0]] as Check[])(message.slice(1))) throw message;
  return message;
}

/** Connects and sends a first message. Hands on only well-formed replies, and calls `onEnd` at most once. */
export function openSocket(
  url: string,
  { WebSocket: Socket = globalThis.WebSocket, auth, app }: ServerAccess,
  type: 'join' | 'list',
  request: Omit<JoinRequest, 'version' | 'auth'> | Omit<ListRequest, 'version'>,
  expected: Expected,
  onMessage: (message: ServerMessage | Uint8Array) => void,
  onEnd: (error: SignalingError) => void,
  signalingError: SignalingErrorFactory,
): ServerSocket {
  let socket: WebSocket & { terminate?(): void };
  try {
    socket = new Socket(new URL(url, globalThis.location?.href).href.replace(/^http/, 'ws')) as WebSocket;
  } catch (cause) {
    const message = `Cannot open ${url}. HTTPS pages need wss://, and Node 20 the WebSocket option.`;
    throw signalingError('invalid-argument', message, cause);
  }
  let isOpen = true;
  const checks: Expected = { ...expected, error: [text(32), text(1024)] };
  const close = (goodbye?: boolean): void => {
    isOpen = false;
    if (goodbye && socket.readyState === socket.OPEN) socket.send('["leave"]');
    socket.close(1000);
    // `ws` would keep the process alive for 30 s, waiting for a dead server to answer.
    if (!goodbye) socket.terminate?.();
    else if (socket.terminate) (setTimeout(() => socket.terminate?.(), GOODBYE_MS) as { unref?(): void }).unref?.();
  };
  const end = (error: SignalingError): void => {
    if (!isOpen) return;
    close();
    onEnd(error);
  };
  const drop = (cause?: unknown): void =>
    end(
      (cause as CloseEvent | undefined)?.code === CLOSE_TOO_LARGE
        ? signalingError('invalid-argument', 'The options are too large.')
        : signalingError('signaling-unreachable', `No signaling from ${url}. Check the URL and the server.`, cause),
    );

  socket.binaryType = 'arraybuffer';
  socket.onerror = socket.onclose = drop;
  socket.onopen = async () => {
    try {
      const token = typeof auth === 'function' ? await auth() : auth;
      if (isOpen) socket.send(JSON.stringify([type, { ...request, version: PROTOCOL_VERSION, app, auth: token }]));
    } catch (cause) {
      // Most likely the network that a token is fetched over is down, so a session tries again.
      end(signalingError('signaling-unreachable', `Cannot greet the server: ${cause}`, cause));
    }
  };
  socket.onmessage = ({ data }) => {
    let message: ServerMessage | Uint8Array | undefined;
    try {
      message = typeof data === 'string' ? parse(data, checks) : new Uint8Array(data);
    } catch {
      end(badReply(signalingError));
    }
    if (!isOpen || !message) return;
    if (Array.isArray(message) && message[0] === 'error') end(signalingError(message[1], message[2]));
    else onMessage(message);
  };
  return {
    send: (message) => socket.send(Array.isArray(message) ? JSON.stringify(message) : message),
    close,
    drop,
  };
}
