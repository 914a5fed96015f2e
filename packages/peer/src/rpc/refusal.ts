import type { Arrival, Post } from '../messages/post.ts';
import { RPC_PORT } from '../ports/numbers.ts';
import { EMPTY, type Reader, Writer } from '../wire/bytes.ts';
import { answerMode, BY_NAME, CALL, FAILURE, TYPE_MASK, UNKNOWN_FAILURE, WANTS_FAILURE, WANTS_REPLY } from './wire.ts';

/** What a peer that has never used an RPC does with a message for one: it tells a caller that there is no handler. */
export function refuseCall(post: Post, from: string, first: number, reader: Reader, arrival: Arrival): void {
  if ((first & TYPE_MASK) !== CALL) return;
  const id = first & WANTS_REPLY ? reader.varNumber() : 0;
  const name = !id && first & BY_NAME ? reader.bytes(reader.uint()) : EMPTY;
  if (!id && !(first & WANTS_FAILURE)) return;
  const failure = new Writer(11 + name.length).uint(FAILURE).varNumber(id).uint(UNKNOWN_FAILURE);
  post.send(from, RPC_PORT, failure.uint(name.length).bytes(name).done(), answerMode(first, arrival));
}
