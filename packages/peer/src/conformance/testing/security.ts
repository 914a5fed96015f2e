import { assert } from 'chai';
import { generateSecurityKeys, noiseSecurity } from '../../index.ts';
import { BAD_NETWORK, numbered, numbersAt, upTo } from './payloads.ts';
import { refusal, type Scenarios } from './stage.ts';

export const security: Scenarios = {
  async 'a pinned host is known by its key, and small and large messages get through'(stage) {
    const [host, client] = [await stage.peer(), await stage.peer()];
    const [hostKeys, clientKeys] = [generateSecurityKeys(), generateSecurityKeys()];
    host.initializeSecurity(noiseSecurity(hostKeys));
    host.setIncomingPassword('open sesame');
    client.initializeSecurity(noiseSecurity({ ...clientKeys, remoteKey: hostKeys.publicKey }));
    await stage.connect(client, host, 'open sesame');
    assert.equal(client.getRemoteKey(host.id), hostKeys.publicKey);
    assert.equal(host.getRemoteKey(client.id), clientKeys.publicKey);

    client.applyNetworkSimulator(BAD_NETWORK);
    for (const number of upTo(20)) client.send(numbered(number, number === 10 ? 40_000 : 50), { to: host.id });
    await stage.flush(client, host);
    assert.deepEqual(numbersAt(host), upTo(20));

    host.addToBanList(clientKeys.publicKey);
    assert.equal((await stage.until(() => client.log.disconnect[0])).reason, 'banned');
    assert.equal(await refusal(client, host, 'open sesame'), 'banned');
  },

  async 'either end can refuse the other’s key'(stage) {
    const [host, client] = [await stage.peer(), await stage.peer()];
    host.initializeSecurity(noiseSecurity({ acceptKey: () => false }));
    client.initializeSecurity(noiseSecurity({ remoteKey: generateSecurityKeys().publicKey }));
    assert.equal(await refusal(client, host), 'untrusted-key');
    client.initializeSecurity(noiseSecurity());
    assert.equal(await refusal(client, host), 'key-refused');
    assert.isEmpty(host.log.connect);
  },

  async 'a secured peer and a plain one never connect, whichever calls'(stage) {
    const [secured, plain] = [await stage.peer(), await stage.peer()];
    secured.initializeSecurity(noiseSecurity());
    plain.disableSecurity();
    assert.equal(await refusal(secured, plain), 'security-mismatch');
    assert.equal(await refusal(plain, secured), 'security-mismatch');
    secured.disableSecurity();
    await stage.connect(plain, secured);
    assert.isUndefined(plain.getRemoteKey(secured.id));
  },
};
