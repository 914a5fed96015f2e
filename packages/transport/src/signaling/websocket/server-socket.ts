import { CLOSE_GOODBYE, PROTOCOL_VERSION } from '../../protocol/limits.ts';
import type { ClientMessage, JoinRequest, ListRequest, ServerMessage } from '../../protocol/messages.ts';
import { type Check, shape, text } from '../../protocol/shape.ts';
import { badReply, type SignalingError, signalingError } from './errors.ts';
import type { ServerAccess } from './options.ts';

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

/** Connects and sends a first message. Hands on only well-formed replies, and calls `onEnd` at most once. */
export function openSocket(
  url: string,
  { WebSocket: Socket = globalThis.WebSocket, auth, app }: ServerAccess,
  type: 'join' | 'list',
  request: Omit<JoinRequest, 'version' | 'auth'> | Omit<ListRequest, 'version'>,
  expected: Expected,
  onMessage: (message: ServerMessage | Uint8Array) => void,
  onEnd: (error: SignalingError) => void,
): ServerSocket {
  let socket: WebSocket & { terminate?(): void };
  try {
    socket = new Socket(new URL(url, globalThis.location?.href).href.replace(/^http/, 'ws')) as WebSocket;
  } catch (cause) {
    throw signalingError(
      'invalid-argument',
      `Cannot open ${url}. Use wss:// on HTTPS; on Node 20, pass WebSocket.`,
      cause,
    );
  }
  let isOpen = true;
  const checks: Expected = { ...expected, error: [text(32), text(1024)] };
  const close = (goodbye?: boolean): void => {
    isOpen = false;
    socket.close(goodbye ? CLOSE_GOODBYE : 1000);
    // `ws` would keep the process alive for 30 s, waiting for a dead server to answer.
    if (!goodbye) socket.terminate?.();
  };
  const end = (error: SignalingError): void => {
    if (!isOpen) return;
    close();
    onEnd(error);
  };
  const drop = (cause?: unknown): void =>
    end(signalingError('signaling-unreachable', `No signaling from ${url}. Check the URL and the server.`, cause));

  socket.binaryType = 'arraybuffer';
  socket.onerror = socket.onclose = drop;
  socket.onopen = async () => {
    try {
      const token = typeof auth === 'function' ? await auth() : auth;
      if (isOpen) socket.send(JSON.stringify([type, { ...request, version: PROTOCOL_VERSION, app, auth: token }]));
    } catch (cause) {
      drop(cause);
    }
  };
  socket.onmessage = ({ data }) => {
    if (!isOpen) return;
    if (typeof data !== 'string') return onMessage(new Uint8Array(data));
    let message: ServerMessage;
    try {
      message = JSON.parse(data);
      // Types that a newer server adds are skipped.
      if (shape([text(32)])(message) && !Object.hasOwn(checks, message[0])) return;
      if (!shape([text(32), ...(checks[message[0]] as Check[])])(message)) throw message;
    } catch {
      return end(badReply());
    }
    if (message[0] === 'error') end(signalingError(message[1], message[2]));
    else onMessage(message);
  };
  return {
    send: (message) => socket.send(Array.isArray(message) ? JSON.stringify(message) : message),
    close,
    drop,
  };
}
