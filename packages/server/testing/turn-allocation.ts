import { createHash, createHmac, randomBytes } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';

const ALLOCATE = 0x0003;
const MAGIC_COOKIE = 0x2112a442;
const [USERNAME, INTEGRITY, ERROR_CODE, REALM, NONCE, REQUESTED_TRANSPORT] = [0x06, 0x08, 0x09, 0x14, 0x15, 0x19];
const UDP = Buffer.of(17, 0, 0, 0);

function attribute(type: number, value: Buffer) {
  return Buffer.concat([Buffer.of(0, type, value.length >> 8, value.length), value, Buffer.alloc(-value.length & 3)]);
}

function allocateRequest(attributes: Buffer[], key?: Buffer) {
  const message = Buffer.concat([Buffer.alloc(8), randomBytes(12), ...attributes]);
  message.writeUInt16BE(ALLOCATE, 0);
  // The length leaves out the 20-byte header, and counts the 24-byte integrity attribute that is yet to come.
  message.writeUInt16BE(message.length - 20 + (key ? 24 : 0), 2);
  message.writeUInt32BE(MAGIC_COOKIE, 4);
  return key
    ? Buffer.concat([message, attribute(INTEGRITY, createHmac('sha1', key).update(message).digest())])
    : message;
}

function attributesOf(message: Buffer) {
  const found: Record<number, Buffer> = {};
  for (let at = 20; at < message.length; ) {
    const length = message.readUInt16BE(at + 2);
    found[message.readUInt16BE(at)] = message.subarray(at + 4, at + 4 + length);
    at += 4 + length + (-length & 3);
  }
  return found;
}

/** Asks a TURN server on loopback for a relay address, as a browser would. Gives 'allocated' or the error's number. */
export async function allocate(port: number, { username = '', credential = '' }) {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  const ask = async (request: Buffer) => {
    const send = () => socket.send(request, port, '127.0.0.1');
    const repeat = setInterval(send, 200);
    send();
    try {
      for (;;) {
        const [reply] = await once(socket, 'message', { signal: AbortSignal.timeout(30_000) });
        if (reply.subarray(8, 20).equals(request.subarray(8, 20))) return attributesOf(reply);
      }
    } finally {
      clearInterval(repeat);
    }
  };
  try {
    const transport = attribute(REQUESTED_TRANSPORT, UDP);
    const { [REALM]: realm, [NONCE]: nonce } = await ask(allocateRequest([transport]));
    const key = createHash('md5').update(`${username}:${realm}:${credential}`).digest();
    const login = [attribute(USERNAME, Buffer.from(username)), attribute(REALM, realm), attribute(NONCE, nonce)];
    const { [ERROR_CODE]: error } = await ask(allocateRequest([transport, ...login], key));
    return error ? error[2] * 100 + error[3] : 'allocated';
  } finally {
    socket.close();
  }
}
