import type { Core } from '../core.ts';
import type { Arrival } from '../messages/post.ts';
import type { Reader } from '../wire/bytes.ts';
import { RpcCallee } from './callee.ts';
import { RpcCaller } from './caller.ts';
import { CALL, RpcLedger, TYPE_MASK } from './wire.ts';

/** One peer's RPC. Only `defineRpc` refers to this class, so an app that defines none does not ship it. */
export class RpcEngine {
  readonly ledger: RpcLedger = new RpcLedger();
  readonly caller: RpcCaller;
  readonly callee: RpcCallee;

  constructor(core: Core) {
    this.caller = new RpcCaller(core, this.ledger);
    this.callee = new RpcCallee(core, this.ledger);
  }

  /** Takes a message whose first byte has been read. Throws if it is malformed. */
  receive(from: string, first: number, reader: Reader, arrival: Arrival, timestamp?: number): void {
    if ((first & TYPE_MASK) === CALL) this.callee.receive(from, first, reader, arrival, timestamp);
    else this.caller.receive(from, first & TYPE_MASK, reader);
  }

  onDisconnect(id: string): void {
    this.caller.abandon(id);
    this.callee.forget(id);
  }
}
