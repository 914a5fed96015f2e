import { defineReplica, defineRpc, field, u16 } from 'rallynet';

// The game's code, shared by pages and by a Node host.

export const Player = defineReplica('Player', { name: field.string(), x: field.int({ min: 0, max: 1000 }) });
export const double = defineRpc('double', { args: u16, reply: u16 });
export const replicas = [Player];
